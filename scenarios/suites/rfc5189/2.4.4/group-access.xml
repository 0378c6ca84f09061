<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.4.4/group-access" title="Group transactions respect ownership"
          checks="group-transaction-access group-list" level="semantic" tags="group access">
  <open/>
  <open role="stranger"/>
  <open role="admin"/>
  <open role="monitor"/>
  <prr name="a" lifetime="60"/>
  <gl agent="stranger" excludes="a" checks="group-list"/>
  <gl agent="admin" includes="a" checks="group-list"/>
  <gs agent="stranger" group="a" expect="group-denied" checks="group-transaction-access"/>
  <glc agent="stranger" group="a" lifetime="0" expect="group-denied"
       checks="group-transaction-access"/>
  <glc agent="monitor" group="a" lifetime="0" expect="not-authorized"
       checks="group-transaction-access"/>
  <gs agent="admin" group="a" owner="owner" lifetime="60" checks="group-status"/>
  <glc agent="admin" group="a" lifetime="0"/>
  <gs group="a" expect="no-such-group" checks="group-transaction-access"/>
  <glc group="a" lifetime="10" expect="no-such-group" checks="group-transaction-access"/>
</scenario>
