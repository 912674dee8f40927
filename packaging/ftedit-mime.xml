<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-ftree">
    <comment>Fault-tree project</comment>
    <sub-class-of type="application/json"/>
    <icon name="ftedit"/>
    <glob pattern="*.ftree"/>
  </mime-type>
</mime-info>
