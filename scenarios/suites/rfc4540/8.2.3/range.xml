<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.2.3/range"
          title="A range of {range} ports is reserved whole, and given to nobody else"
          checks="port-range binding-unique" needs="nat port-translation" tags="reserve nat">
  <table>
    <row case="two" range="2"/>
    <row case="ten" range="10"/>
    <row case="above-8-bits" range="257"/>
  </table>
  <open/>
  <prr name="gap"/>
  <prr name="r" range="{range}"/>
  <plc rule="gap" lifetime="0"/>
  <prr range="{range}"/>
  <prr/>
  <per internal="$host:5004" external="$peer:6000"/>
  <prs rule="r"/>
</scenario>
