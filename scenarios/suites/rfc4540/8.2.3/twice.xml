<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.2.3/twice" title="A twice-NAT reserves on both sides"
          checks="nat-inside-tuple nat-outside-tuple" needs="twice-nat" tags="reserve nat">
  <open/>
  <prr name="r" mode="twice" parity="even" range="2"/>
  <prs rule="r"/>
</scenario>
