<?xml version="1.0" encoding="UTF-8"?>
<style-scheme id="uovo-dark" name="Uovo dark" version="1.0">
  <style name="text" foreground="#eeeeec" background="#1e1e1e"/>
  <style name="line-numbers" foreground="#86858a" background="#1e1e1e"/>
  <style name="bracket-match" background="#2c4666" bold="true"/>
  <style name="uovo:comment" foreground="#a5a4a0" italic="true"/>
  <style name="uovo:function" foreground="#78aeed"/>
  <style name="uovo:keyword" foreground="#dc8add" bold="true"/>
  <style name="uovo:number" foreground="#ffbe6f"/>
</style-scheme>
