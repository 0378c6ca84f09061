<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.7/too-big-for-administrator"
          title="8,192 rules do not fit into an administrator's list either"
          checks="list-too-big" alone="true" slow="true" needs="fast" tags="status heavy history">
  <open/>
  <pipeline repeat="8192">
    <per name="r" internal="$host:10000+$i" external="$peer:6000" lifetime="120"/>
  </pipeline>
  <open role="admin"/>
  <prl agent="admin" expect="refusal"/>
  <st agent="admin"/>
</scenario>
