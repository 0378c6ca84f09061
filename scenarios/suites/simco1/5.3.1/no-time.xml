<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.3.1/no-time"
          title="A new group with timeout 0 gets 233"
          checks="simco1-zero-timeout">
  <open/>
  <group lifetime="0"/>
</scenario>
