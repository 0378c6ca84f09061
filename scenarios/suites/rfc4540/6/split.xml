<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/6/split"
          title="A request written in pieces of {split} is answered as one" checks="whole-message"
          tags="format">
  <table>
    <row case="octet-by-octet" split="1 ..."/>
    <row case="within-type" split="1"/>
    <row case="within-length" split="3"/>
    <row case="within-tid" split="6"/>
    <row case="after-header" split="8"/>
    <row case="within-attribute-header" split="10"/>
    <row case="within-value" split="14"/>
    <row case="between-attributes" split="16"/>
    <row case="every-seventh" split="7 ..."/>
  </table>
  <open split="{split}"/>
  <per name="r" internal="$host:5004" external="$peer:6000" split="{split}" pause="0.004"/>
  <prs rule="r"/>
</scenario>
