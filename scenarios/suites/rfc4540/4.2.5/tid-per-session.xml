<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/4.2.5/tid-per-session"
          title="Two sessions may use the same TIDs, in any order" checks="reply-tid" tags="format">
  <open agent="first"/>
  <open agent="second"/>
  <prr agent="first" tid="70009"/>
  <prr agent="second" tid="70009"/>
  <prr agent="first" tid="70001"/>
</scenario>
