<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/7.5/ast"
          title="AST ends each session and closes its connection, and the rules stay"
          checks="ast-closes-connection ast-needs-session silence-after-end rules-outlive-session"
          tags="session">
  <open agent="first"/>
  <open agent="second"/>
  <per name="r" internal="$host:5004" external="$peer:6000"/>
  <settle/>
  <keep rules="r" checks="rules-outlive-session"/>
  <end-sessions/>
  <closed agent="first"/>
  <closed agent="second"/>
  <open agent="later"/>
  <prs agent="later" rule="r"/>
</scenario>
