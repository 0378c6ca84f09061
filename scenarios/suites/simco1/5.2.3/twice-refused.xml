<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.2.3/twice-refused"
          title="A session that is opened anew after 421 has the new authentication"
          checks="simco1-back-to-closed">
  <open/>
  <hello authentication="other" expect="421"/>
  <hello challenge="5e55101d" expect="any" if="connected"/>
  <group expect="any" if="connected"/>
  <hello authentication="second" expect="any" if="connected"/>
  <hello authentication="repeated" expect="any" if="connected"/>
  <hello authentication="0" expect="any" if="connected"/>
  <group expect="any" if="connected"/>
  <close expect="220" if="connected"/>
</scenario>
