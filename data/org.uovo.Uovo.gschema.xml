<?xml version="1.0" encoding="UTF-8"?>
<schemalist gettext-domain="uovo">
  <schema id="org.uovo.Uovo" path="/org/uovo/Uovo/">
    <key name="window-width" type="i">
      <default>1280</default>
      <summary>Width of the window</summary>
    </key>
    <key name="window-height" type="i">
      <default>720</default>
      <summary>Height of the window</summary>
    </key>
    <key name="window-maximised" type="b">
      <default>false</default>
      <summary>Whether the window is maximised</summary>
    </key>
    <key name="sidebar-width" type="i">
      <default>340</default>
      <summary>Width of the sidebar</summary>
    </key>
    <key name="style" type="s">
      <choices>
        <choice value="system"/>
        <choice value="light"/>
        <choice value="dark"/>
      </choices>
      <default>'system'</default>
      <summary>Light or dark style</summary>
    </key>
  </schema>
</schemalist>
