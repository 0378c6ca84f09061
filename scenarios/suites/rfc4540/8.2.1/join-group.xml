<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.2.1/join-group" title="A {second} joins the group of a {first}"
          checks="group-join status-values" tags="group">
  <table>
    <row case="prr" first="prr"/>
    <row case="per" first="per"/>
  </table>
  <table>
    <row case="prr" second="prr"/>
    <row case="per" second="per"/>
  </table>
  <open/>
  <request type="{first}" name="founder" internal="$host:5004" external="$peer:6000"/>
  <prr name="elsewhere"/>
  <request type="{second}" name="member" group="founder" internal="$host2:5004"
           external="$peer2:6000"/>
  <prs rule="member"/>
  <prs rule="founder"/>
</scenario>
