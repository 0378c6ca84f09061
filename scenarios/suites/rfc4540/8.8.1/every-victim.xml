<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.8.1/every-victim"
          title="A disable rule ends all overlapping rules, of any owner and direction"
          checks="pdr-ends-conflicts are-on-end" needs="pdr" tags="disable">
  <open/>
  <open role="stranger"/>
  <open role="admin"/>
  <per name="a" direction="in" internal="$host:5004" external="$peer:6000"/>
  <per agent="stranger" name="b" direction="out" internal="$host:5005" external="$peer:6001"/>
  <per agent="admin" name="c" direction="both" internal="$host:5006" external="$peer:6002"/>
  <prr name="d"/>
  <pea rule="d" internal="$host:5007" external="$peer:6003"/>
  <pdr agent="admin" internal="$host:5004" external="$peer:6000" range="4"/>
  <prs rule="a" expect="refusal"/>
  <prs agent="stranger" rule="b" expect="refusal"/>
  <prs agent="admin" rule="c" expect="refusal"/>
  <prs rule="d" expect="refusal"/>
  <plc rule="a" lifetime="30" expect="refusal"/>
  <per agent="admin" direction="out" internal="$host:5004" external="$peer:6000" expect="refusal"/>
</scenario>
