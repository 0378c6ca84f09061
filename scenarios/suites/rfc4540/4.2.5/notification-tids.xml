<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/4.2.5/notification-tids"
          title="Notifications of one session have different TIDs" checks="notification-tid"
          tags="notification">
  <open/>
  <open role="admin"/>
  <prr name="a"/>
  <prr name="b"/>
  <plc rule="a" lifetime="30"/>
  <plc rule="a" lifetime="0"/>
  <plc rule="b" lifetime="0"/>
</scenario>
