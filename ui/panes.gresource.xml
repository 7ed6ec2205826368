<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/uovo/Uovo">
    <file>board.ui</file>
    <file>csv-dialog.ui</file>
    <file>export-dialog.ui</file>
    <file>gallery.ui</file>
    <file>gallery-card.ui</file>
    <file>lesson-bar.ui</file>
    <file>method-card-view.ui</file>
    <file>pane.ui</file>
    <file>pane-options.ui</file>
    <file>results-table.ui</file>
    <file>step-editor.ui</file>
    <file>timeline.ui</file>
    <file>panes.css</file>
  </gresource>
</gresources>
