<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.2.2/disable-rule-outlives-session"
          title="A disable rule stays after {what}" checks="rules-outlive-session" needs="pdr"
          tags="session disable">
  <table>
    <row case="st" what="ST" how="st"/>
    <row case="close" what="a close without ST" how="close"/>
  </table>
  <open agent="first" role="admin"/>
  <pdr name="block" internal="$host:5004" external="$peer:6000"/>
  <keep rules="block" checks="rules-outlive-session"/>
  <st if="{how}=st"/>
  <drop/>
  <wait seconds="0.1"/>
  <open agent="second" role="admin"/>
  <prs agent="second" rule="block"/>
  <per agent="second" internal="$host:5004" external="$peer:6000" expect="refusal"/>
</scenario>
