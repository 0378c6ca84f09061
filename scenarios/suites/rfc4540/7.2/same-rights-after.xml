<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/7.2/same-rights-after"
          title="{who} inherits nothing from {whom} that {how}" checks="{checks}" alone="if-near"
          tags="history access session">
  <table>
    <row case="stranger-after-owner" who="A stranger" role="stranger" read="refusal" change="refusal"
         whom="an owner's connection" before="owner" checks="rule-access are-access"/>
    <row case="stranger-after-administrator" who="A stranger" role="stranger" read="refusal"
         change="refusal" whom="an administrator's connection" before="admin"
         checks="rule-access are-access"/>
    <row case="monitor-after-owner" who="A monitor" role="monitor" read="any" change="refusal"
         make="any" whom="an owner's connection" before="owner" checks="transaction-authorization"/>
    <row case="administrator-after-stranger" who="An administrator" role="admin"
         whom="a stranger's connection" before="stranger" checks="are-on-change plc-changes"/>
  </table>
  <table>
    <row case="st" how="ended with ST" end="st"/>
    <row case="close" how="was closed"/>
    <row case="cut" how="was reset inside a request" end="cut" reset="true"/>
  </table>
  <open/>
  <per name="r" internal="$host:5004" external="$peer:6000"/>
  <prr name="reserved"/>
  <open agent="before" role="{before}"/>
  <prs agent="before" rule="r" expect="any"/>
  <st agent="before" if="{end}=st"/>
  <raw agent="before" hex="0121 0008 $tid 0005" if="{end}=cut"/>
  <prs rule="r" if="{end}=cut"/>
  <drop agent="before" reset="{reset}"/>
  <!-- The middlebox has noticed the end by this reply, so the next connection can get its place. -->
  <prs rule="r"/>
  <open agent="a" role="{role}"/>
  <prs agent="a" rule="r" expect="{read}"/>
  <plc agent="a" rule="r" lifetime="40" expect="{change}"/>
  <pea agent="a" rule="reserved" internal="$host:5006" external="$peer:6000" expect="refusal"
       if="{change}=refusal"/>
  <prr agent="a" group="r" expect="{change}" if="!{role}=admin"/>
  <prl agent="a" expect="any"/>
  <per agent="a" name="own" internal="$host2:5004" external="$peer:6000" lifetime="$max-lifetime+1"
       expect="{make}"/>
  <prs agent="a" rule="own" if="$own"/>
  <prs rule="r"/>
  <plc rule="r" lifetime="30"/>
</scenario>
