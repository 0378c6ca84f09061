<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.1/over-long"
          title="A request of 100 kB is refused or discarded, and the next one is served"
          checks="simco1-syntax-error">
  <open/>
  <line text="group $rid 0 x*100000" expect="any"/>
  <group lifetime="0"/>
</scenario>
