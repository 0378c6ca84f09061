<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.2.3/traditional"
          title="A traditional NAT reserves on the outside only" checks="traditional-inside-tuple"
          needs="nat !twice-nat" tags="reserve nat">
  <open/>
  <prr name="r" mode="traditional"/>
  <prs rule="r"/>
</scenario>
