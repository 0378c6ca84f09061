<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/6/burst"
          title="Five hundred requests without a pause are all answered" checks="one-reply"
          tags="format">
  <open/>
  <pipeline repeat="100">
    <prs pid="$unused-pid" expect="any"/>
    <prs pid="$unused-pid+1" expect="any"/>
    <prs pid="$unused-pid+2" expect="any"/>
    <prs pid="$unused-pid+3" expect="any"/>
    <prs pid="$unused-pid+4" expect="any"/>
  </pipeline>
</scenario>
