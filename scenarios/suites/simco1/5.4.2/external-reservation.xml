<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.2/external-reservation"
          title="A NAT reserves for internal addresses only"
          checks="simco1-address-check" needs="nat">
  <open/>
  <group name="g"/>
  <resv group="g" internal="$peer:6000" expect="442 441"/>
</scenario>
