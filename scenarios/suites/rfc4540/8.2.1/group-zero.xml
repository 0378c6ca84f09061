<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.2.1/group-zero"
          title="GID 0 in {type} names a group like any other" checks="message-format" alone="true"
          tags="group">
  <table>
    <row case="prr" type="prr"/>
    <row case="per" type="per"/>
  </table>
  <open/>
  <request type="{type}" gid="0" internal="$host:5004" external="$peer:6000" expect="any"/>
</scenario>
