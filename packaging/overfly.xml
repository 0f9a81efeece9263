<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-overfly-project">
    <comment>overfly project</comment>
    <sub-class-of type="application/json"/>
    <icon name="overfly"/>
    <glob pattern="*.overfly"/>
  </mime-type>
</mime-info>
