<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.9/granted-lifetime"
          title="The ARE for a {type} above the maximum has the lifetime that was granted"
          checks="are-lifetime" needs="{needs}" tags="notification lifetime">
  <table>
    <row case="prr" type="prr" role="owner"/>
    <row case="pea" type="pea" role="owner"/>
    <row case="pdr" type="pdr" role="admin" needs="pdr"/>
  </table>
  <open role="{role}"/>
  <open agent="listener" role="admin"/>
  <prr name="r" if="{type}=pea"/>
  <request type="{type}" rule="r" internal="$host:5004" external="$peer:6000"
           lifetime="$max-lifetime+100"/>
</scenario>
