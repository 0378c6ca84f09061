<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.9/order"
          title="The AREs for quick changes of one rule come in order" checks="are-order" alone="if-near"
          tags="history notification">
  <table>
    <row case="administrator" role="admin"/>
    <row case="same-agent" role="owner"/>
  </table>
  <open/>
  <open agent="listener" role="{role}"/>
  <prr name="r" lifetime="80"/>
  <pipeline>
    <pea rule="r" internal="$host:5004" external="$peer:6000" lifetime="70"/>
    <plc rule="r" lifetime="60"/>
    <plc rule="r" lifetime="50"/>
  </pipeline>
  <are agent="listener" rule="r" last="true" checks="are-order"/>
  <pipeline>
    <plc rule="r" lifetime="40"/>
    <plc rule="r" lifetime="23"/>
    <plc rule="r" lifetime="0"/>
  </pipeline>
  <are agent="listener" rule="r" last="true" checks="are-order"/>
  <per name="brief" internal="$host:5006" external="$peer:6000" lifetime="33"/>
  <plc rule="brief" lifetime="0"/>
  <are agent="listener" rule="brief" last="true" checks="are-order"/>
</scenario>
