<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/uovo/Uovo/examples">
    <file>shelves.ini</file>
    <file>kepler.uovo</file>
  </gresource>
</gresources>
