<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/7.3/same-rights"
          title="{who} has the usual rights and limits after {what}" checks="{checks}"
          tags="history access session">
  <table>
    <row case="owner" who="The owner" role="owner" checks="lifetime-bounds"/>
    <row case="stranger" who="A stranger" role="stranger" read="refusal" change="refusal"
         checks="rule-access group-access list-access are-access"/>
    <row case="administrator" who="An administrator" role="admin" checks="are-on-change plc-changes"/>
    <row case="monitor" who="A monitor" role="monitor" read="any" change="refusal" make="any"
         checks="transaction-authorization"/>
  </table>
  <table>
    <row case="challenge" what="a challenge of its own" handshake="steps"/>
    <row case="se-before-sa" what="a second SE before SA" handshake="steps" between="se"/>
    <row case="overtaken" what="a handshake that another one overtook" handshake="steps"
         between="other"/>
    <row case="session-requests" what="SE and SA in its open session" refused="session"/>
    <row case="malformed" what="malformed requests" refused="format"/>
    <row case="refusals" what="refused requests" refused="policy"/>
  </table>
  <open/>
  <per name="r" internal="$host:5004" external="$peer:6000"/>
  <prr name="reserved"/>
  <connect agent="a" role="{role}"/>
  <open agent="a" role="{role}" if="{handshake}="/>
  <se agent="a" challenge="0102030405060708" if="{handshake}=steps"/>
  <se agent="a" expect="refusal" if="{between}=se"/>
  <open agent="other" challenge="1112131415161718" if="{between}=other"/>
  <sa agent="a" if="{handshake}=steps"/>
  <pipeline if="{refused}=session">
    <se agent="a" expect="refusal"/>
    <se agent="a" challenge="0102030405060708" expect="refusal"/>
    <sa agent="a" token="none" expect="refusal"/>
  </pipeline>
  <pipeline if="{refused}=format">
    <prl agent="a" mangle="type 0x0222" expect="refusal"/>
    <prl agent="a" mangle="type 0x017f" expect="refusal"/>
    <prs agent="a" pid="$unused-pid" mangle="double pid" expect="refusal"/>
    <st agent="a" mangle="append 0007 0004 00000001" expect="refusal"/>
  </pipeline>
  <pipeline if="{refused}=policy">
    <prs agent="a" pid="$unused-pid" expect="refusal"/>
    <prr agent="a" gid="$unused-gid" expect="refusal"/>
    <per agent="a" group="r" internal="$host2:5004" external="$peer:6000" lifetime="0"
         expect="refusal"/>
    <prs agent="a" rule="r" expect="any"/>
  </pipeline>
  <prs agent="a" rule="r" expect="{read}"/>
  <plc agent="a" rule="r" lifetime="40" expect="{change}"/>
  <pea agent="a" rule="reserved" internal="$host:5006" external="$peer:6000" expect="refusal"
       if="{change}=refusal"/>
  <prr agent="a" group="r" expect="{change}" if="!{role}=admin"/>
  <per agent="a" group="r" internal="$host2:5006" external="$peer:6000" expect="refusal"
       if="{change}=refusal"/>
  <prl agent="a" expect="any"/>
  <per agent="a" name="own" internal="$host2:5004" external="$peer:6000" lifetime="$max-lifetime+1"
       expect="{make}"/>
  <prs agent="a" rule="own" if="$own"/>
  <prs rule="r"/>
  <plc rule="r" lifetime="30"/>
</scenario>
