<?xml version="1.0" encoding="UTF-8"?>
<style-scheme id="uovo-light" name="Uovo light" version="1.0">
  <style name="text" foreground="#241f31" background="#ffffff"/>
  <style name="line-numbers" foreground="#8b8a8f" background="#ffffff"/>
  <style name="bracket-match" background="#d6e6fa" bold="true"/>
  <style name="uovo:comment" foreground="#6b6a70" italic="true"/>
  <style name="uovo:function" foreground="#1a5fb4"/>
  <style name="uovo:keyword" foreground="#813d9c" bold="true"/>
  <style name="uovo:number" foreground="#a34e00"/>
</style-scheme>
