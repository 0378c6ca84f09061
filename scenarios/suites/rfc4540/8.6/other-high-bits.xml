<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.6/other-high-bits"
          title="PRS distinguishes a PID from one that differs by {offset}" checks="rule-exists"
          alone="if-near" tags="status refusal">
  <table>
    <row case="top-bit" offset="2147483648"/>
    <row case="above-16-bits" offset="1073676288"/>
  </table>
  <open/>
  <prr name="r"/>
  <prs pid="$r.pid+{offset}" expect="0x0343" checks="rule-exists"/>
</scenario>
