<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.2.1/lifetime"
          title="A {type} is granted no more than the {lifetime} s asked for"
          checks="lifetime-bounds" needs="{needs}" tags="lifetime">
  <table>
    <row case="reserved" type="prr" role="owner"/>
    <row case="enabled" type="per" role="owner"/>
    <row case="disabling" type="pdr" role="admin" needs="pdr"/>
  </table>
  <table>
    <row case="one" lifetime="1"/>
    <row case="short" lifetime="7"/>
    <row case="maximum" lifetime="$max-lifetime"/>
  </table>
  <open role="{role}"/>
  <request type="{type}" internal="$host:5004" external="$peer:6000" lifetime="{lifetime}"/>
</scenario>
