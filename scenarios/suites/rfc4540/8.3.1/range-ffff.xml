<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.3.1/range-ffff"
          title="Range 0xFFFF beside another range gets a well-formed answer"
          checks="message-format" tags="enable">
  <open/>
  <per name="r" internal="$host:5004" external="$peer:6000" internal-range="2"
       external-range="0xffff" expect="any"/>
  <prs rule="r" if="$r"/>
</scenario>
