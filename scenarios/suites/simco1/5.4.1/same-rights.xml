<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.1/same-rights"
          title="{who} has the usual rights and limits after {what}" checks="{checks}"
          alone="{alone}" tags="history">
  <table>
    <row case="owner" who="The owner" role="owner" checks="simco1-max-timeout"/>
    <row case="stranger" who="A stranger" role="stranger" checks="simco1-access"/>
    <row case="monitor" who="A monitor" role="monitor" checks="simco1-access"/>
  </table>
  <table>
    <row case="challenge" what="a challenge of its own" challenge="5e55101d"/>
    <row case="reopened" what="opening its open session" path="repeat"/>
    <row case="back-to-closed" what="a 421 and a new handshake" path="closed"/>
    <row case="early-request" what="a request before the session" path="early"/>
    <row case="overtaken" what="a handshake that another one overtook" path="overtaken"/>
    <row case="errors" what="syntax errors and refusals" path="errors"/>
    <row case="successor" what="the owner's session has ended" path="successor" end="close"
         alone="if-near"/>
    <row case="successor-of-reset" what="the owner's connection was reset inside a line"
         path="successor" end="cut" reset="true" alone="if-near"/>
  </table>
  <open agent="keeper"/>
  <group name="g"/>
  <bind name="b" group="g" source="$peer:6000" destination="$host:5004"/>
  <open agent="before" if="{path}=successor"/>
  <close agent="before" if="{end}=close"/>
  <line agent="before" text="grou" end="none" expect="any" if="{end}=cut"/>
  <group group="g" if="{end}=cut"/>
  <drop agent="before" reset="{reset}"/>
  <group group="g" if="{path}=successor"/>
  <connect agent="a" role="{role}"/>
  <group agent="a" lifetime="0" expect="any" if="{path}=early"/>
  <hello agent="a" if="{path}=overtaken"/>
  <open agent="other" if="{path}=overtaken"/>
  <hello agent="a" if="{path}=overtaken"/>
  <open agent="a" role="{role}" challenge="{challenge}" if="!{path}=overtaken"/>
  <hello agent="a" authentication="repeated" if="{path}=repeat"/>
  <hello agent="a" authentication="other" expect="421" if="{path}=closed"/>
  <open agent="a" role="{role}" if="{path}=closed"/>
  <pipeline if="{path}=errors">
    <line agent="a" text="group $rid 0" expect="refusal"/>
    <line agent="a" text="status $rid" expect="refusal"/>
    <group agent="a" gid="$unused-gid" expect="refusal"/>
  </pipeline>

  <group agent="a" group="g" lifetime="60" expect="any" if="!{role}=owner"/>
  <resv agent="a" group="g" internal="$host:5006" expect="any" if="!{role}=owner"/>
  <group agent="a" name="own" lifetime="$max-lifetime+1" expect="any"/>
  <bind agent="a" group="own" source="$peer:6000" destination="$host2:5004" lifetime="$max-lifetime+1"
        expect="any" if="$own"/>
  <group agent="a" group="own" lifetime="0" if="$own"/>
  <bind rule="b"/>
</scenario>
