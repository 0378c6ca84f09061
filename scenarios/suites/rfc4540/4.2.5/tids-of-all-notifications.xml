<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/4.2.5/tids-of-all-notifications"
          title="BFM and AST reuse no TID of an earlier ARE" checks="notification-tid"
          tags="history notification">
  <open/>
  <open agent="listener"/>
  <prr name="r"/>
  <plc rule="r" lifetime="30"/>
  <plc rule="r" lifetime="0"/>
  <settle/>
  <raw agent="listener" hex="0122 ffff $tid"/>
  <settle/>
</scenario>
