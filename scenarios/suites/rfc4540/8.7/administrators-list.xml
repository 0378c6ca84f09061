<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.7/administrators-list"
          title="An administrator's list grows by another agent's rule, and is not too big for it"
          checks="prl-lists list-complete" alone="true" tags="status">
  <open role="admin"/>
  <open agent="owner"/>
  <prl agent="admin"/>
  <prr agent="owner"/>
  <prl agent="admin"/>
</scenario>
