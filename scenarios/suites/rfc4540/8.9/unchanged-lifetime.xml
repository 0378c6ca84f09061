<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.9/unchanged-lifetime"
          title="A PLC for the lifetime that was granted before is announced too"
          checks="are-on-change" tags="notification lifetime timer">
  <open/>
  <open role="admin"/>
  <per name="r" internal="$host:5004" external="$peer:6000" lifetime="40"/>
  <wait seconds="1.2"/>
  <plc rule="r" lifetime="40" expect="any"/>
</scenario>
