<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.9/who-hears"
          title="{listener} listens while a rule is reserved, enabled, changed and deleted"
          checks="{checks} are-not-to-requester" tags="notification">
  <table>
    <row case="administrator" listener="An administrator" role="admin"
         checks="are-on-create are-on-change are-on-delete are-lifetime"/>
    <row case="same-agent" listener="A second session of the owner" role="owner"
         checks="are-on-create"/>
    <row case="stranger" listener="A stranger" role="stranger" checks="are-access"/>
    <row case="monitor" listener="A monitor" role="monitor"/>
  </table>
  <open/>
  <open agent="listener" role="{role}"/>
  <prr name="a" lifetime="40"/>
  <pea rule="a" internal="$host:5004" external="$peer:6000" lifetime="50"/>
  <plc rule="a" lifetime="20"/>
  <per name="b" internal="$host2:5004" external="$peer2:6000" lifetime="$max-lifetime+100"/>
  <plc rule="b" lifetime="$max-lifetime+100" expect="any"/>
  <prs rule="a"/>
  <plc rule="a" lifetime="0"/>
  <plc rule="b" lifetime="0"/>
</scenario>
