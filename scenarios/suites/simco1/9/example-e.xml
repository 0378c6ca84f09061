<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/9/example-e"
          title="Example (e): a NAT reserves two ports"
          checks="simco1-reserve simco1-nat-set" needs="nat">
  <open/>
  <group name="g" lifetime="600"/>
  <resv group="g" internal="$host:4000" range="2" lifetime="540"/>
</scenario>
