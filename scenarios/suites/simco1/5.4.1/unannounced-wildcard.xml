<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.1/unannounced-wildcard"
          title="A wildcard that the 222 does not announce is refused"
          checks="simco1-wildcards" needs="{needs}">
  <table>
    <row case="address" type="bind" source="$any-peer:6000" destination="$host:5004" needs="!external-wildcard" code="442"/>
    <row case="port" type="bind" source="$peer:*" destination="$host:5004" needs="!port-wildcard" code="444"/>
    <row case="destination-address" type="bind" source="$host:5004" destination="$any-peer:6000" needs="!external-wildcard" code="442"/>
    <row case="destination-port" type="bind" source="$host:5004" destination="$peer:*" needs="!port-wildcard" code="444"/>
    <row case="reserved-port" type="resv" internal="$host:*" needs="!port-wildcard" code="444"/>
    <row case="reserved-address" type="resv" internal="$any-peer:5004" needs="!external-wildcard" code="442"/>
  </table>
  <open/>
  <group name="g"/>
  <request type="{type}" group="g" internal="{internal}" source="{source}" destination="{destination}"
           expect="{code} 441"/>
</scenario>
