<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.2.1/unchallenged"
          title="The challenge 0 gets the authentication 0, and a first authentication is ignored"
          checks="simco1-challenge">
  <connect/>
  <hello authentication="ignored"/>
  <hello/>
</scenario>
