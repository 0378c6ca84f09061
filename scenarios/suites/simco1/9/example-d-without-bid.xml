<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/9/example-d-without-bid"
          title="Example (d) as printed: the removal has BID 0"
          checks="simco1-zero-timeout" needs="!nat">
  <open/>
  <group name="g"/>
  <bind group="g" source="$host:16175" destination="$peer:3838"/>
  <bind group="g" source="$host:16175" destination="$peer:3838" lifetime="0"/>
</scenario>
