<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.2.3/mixed-versions"
          title="A protocol translator reserves {inside} inside and {outside} outside"
          checks="{checks}" tags="reserve nat"
          needs="twice-nat protocol-translation internal-{inside} external-{outside}">
  <table>
    <row case="ipv6-inside" inside="ipv6" outside="ipv4" checks="nat-inside-tuple nat-outside-tuple"/>
    <row case="ipv4-inside" inside="ipv4" outside="ipv6"/>
  </table>
  <open/>
  <prr mode="twice" inside-ip="{inside}" outside-ip="{outside}"/>
</scenario>
