<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.2.3/two-versions"
          title="With {case}, each tuple has the IP version of its side"
          needs="protocol-translation internal-{inside} external-{outside}" tags="reserve enable nat">
  <table>
    <row case="ipv4-inside" inside="ipv4" outside="ipv6" host="$host4" peer="$peer6"/>
    <row case="ipv6-inside" inside="ipv6" outside="ipv4" host="$host6" peer="$peer4"/>
  </table>
  <open/>
  <prr name="r" inside-ip="{inside}" outside-ip="{outside}"/>
  <pea rule="r" internal="{host}:5004" external="{peer}:6000"/>
  <prs rule="r"/>
  <per name="direct" internal="{host}:5006" external="{peer}:6002"/>
  <prs rule="direct"/>
</scenario>
