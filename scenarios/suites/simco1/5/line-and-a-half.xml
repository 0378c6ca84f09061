<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5/line-and-a-half"
          title="A request that begins behind another, and ends after a pause, is read"
          checks="simco1-one-reply">
  <open/>
  <line text="group 73001 0 0\x0d\x0agroup 730" end="none" expect="any"/>
  <wait seconds="1.2"/>
  <line text="02 0 0" expect="any" if="connected"/>
</scenario>
