<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.6/owner-of-each-kind"
          title="Each kind of status names the same owner, whoever asks" checks="status-owner"
          tags="status access">
  <open role="admin"/>
  <open agent="second" role="admin"/>
  <prr name="reserved"/>
  <prs rule="reserved"/>
  <pea rule="reserved" internal="$host:5004" external="$peer:6000"/>
  <prs agent="second" rule="reserved"/>
  <pdr name="block" internal="$host2:5004" external="$peer:6000" if="pdr"/>
  <prs agent="second" rule="block" if="$block"/>
</scenario>
