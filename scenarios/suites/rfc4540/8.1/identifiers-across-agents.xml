<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.1/identifiers-across-agents"
          title="PIDs, GIDs and ports are unique across agents" checks="pid-unique group-new"
          tags="access">
  <open/>
  <open role="stranger"/>
  <open role="admin"/>
  <per internal="$host:5004" external="$peer:6000"/>
  <per agent="stranger" internal="$host2:5004" external="$peer:6000"/>
  <prr agent="admin"/>
  <pdr agent="admin" internal="$host+4:5004" external="$peer:6000" if="pdr"/>
  <prr agent="stranger"/>
  <prr/>
</scenario>
