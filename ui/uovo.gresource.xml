<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/uovo/Uovo">
    <file>choice-button.ui</file>
    <file>editor.ui</file>
    <file>menus.ui</file>
    <file>parameter-row.ui</file>
    <file>parameters.ui</file>
    <file>reference.ui</file>
    <file>run-form.ui</file>
    <file>run-list.ui</file>
    <file>run-row.ui</file>
    <file>shortcuts.ui</file>
    <file>sidebar.ui</file>
    <file>system-view.ui</file>
    <file>window.ui</file>
    <file>window.css</file>
    <file>syntax/uovo.lang</file>
    <file>syntax/uovo-light.xml</file>
    <file>syntax/uovo-dark.xml</file>
  </gresource>
</gresources>
