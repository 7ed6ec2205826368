<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/uovo/Uovo">
    <file>window.css</file>
  </gresource>
</gresources>
