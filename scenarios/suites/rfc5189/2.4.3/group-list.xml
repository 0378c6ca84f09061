<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.4.3/group-list"
          title="Each agent finds the groups that it may access" checks="group-list"
          tags="group access">
  <open/>
  <open role="stranger"/>
  <open role="admin"/>
  <prr name="a"/>
  <prr agent="stranger" name="b"/>
  <gl includes="a" checks="group-list"/>
  <gl agent="stranger" includes="b" excludes="a" checks="group-list"/>
  <gl agent="admin" includes="a" checks="group-list"/>
</scenario>
