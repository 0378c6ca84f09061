<?xml version="1.0" encoding="UTF-8"?>
<!-- The findings on miniupnpd 2.3.1, as Debian 12 builds it for nftables. See docs/pcp.md. -->
<baseline version="1">
  <known id="pcp/7.1/reserved/map" requirement="pcp-response-reserved"
         reason="It copies reserved bits to its response"/>
  <known id="pcp/7.1/reserved/peer" requirement="pcp-response-reserved"
         reason="It copies reserved bits to its response"/>
  <known id="pcp/7.1/reserved/option" requirement="pcp-response-reserved"
         reason="It copies reserved bits to its response"/>
  <known id="pcp/7.1/reserved/filter" requirement="pcp-response-reserved"
         reason="It copies reserved bits to its response"/>
  <known id="pcp/7.3/error-deletes-nothing/" requirement="pcp-map-nonce"
         reason="It renews a mapping for another nonce"/>
  <known id="pcp/7.3/error-shortens-nothing" requirement="pcp-map-nonce"
         reason="It renews a mapping for another nonce"/>
  <known id="pcp/7.3/late-error-makes-nothing/bad-filter" requirement="pcp-filter-invalid"
         reason="It does not check FILTER"/>
  <known id="pcp/7.3/unknown-mandatory/announce/" requirement="pcp-option-unknown"
         reason="It ignores the options of ANNOUNCE"/>
  <known id="pcp/7.3/unknown-optional/map/padded" requirement="pcp-option-optional"
         reason="It does not skip the padding of an option"/>
  <known id="pcp/7.3/unknown-optional/peer/padded" requirement="pcp-option-optional"
         reason="It does not skip the padding of an option"/>
  <known id="pcp/7.3/unprocessed" requirement="pcp-option-echo"
         reason="It repeats an option that it has not processed"/>
  <known id="pcp/8.2/address-mismatch/announce" requirement="pcp-address-mismatch"
         reason="It does not check the client's address in ANNOUNCE"/>
  <known id="pcp/8.2/bad-length/map-short" requirement="pcp-error-copy"
         reason="It changes fields in an error response"/>
  <known id="pcp/8.2/bad-length/peer-short" requirement="pcp-error-copy"
         reason="It changes fields in an error response"/>
  <known id="pcp/8.2/bad-length/peer-one-word-short" requirement="pcp-error-copy"
         reason="It changes fields in an error response"/>
  <known id="pcp/8.2/bad-length/map-unaligned" requirement="pcp-response-header"
         reason="It answers a request of odd length with version 0 and opcode 0"/>
  <known id="pcp/8.2/bad-length/announce-unaligned" requirement="pcp-response-header"
         reason="It answers a request of odd length with version 0 and opcode 0"/>
  <known id="pcp/8.2/bad-length/too-long" requirement="pcp-request-length"
         reason="It cuts off a request that is too long"/>
  <known id="pcp/8.2/too-short/20" requirement="pcp-drop-short"
         reason="It answers a datagram that is shorter than the header"/>
  <known id="pcp/8.2/too-short/23" requirement="pcp-drop-short"
         reason="It answers a datagram that is shorter than the header"/>
  <known id="pcp/8.5/restart" requirement="pcp-map-nonce"
         reason="It renews a mapping for another nonce"/>
  <known id="pcp/9/newer-version/short" requirement="pcp-version"
         reason="It checks the length before the version"/>
  <known id="pcp/11.1/zero-nonce" requirement="pcp-map-nonce"
         reason="It renews a mapping for another nonce"/>
  <known id="pcp/11.3/nonce-after/renew/" requirement="pcp-map-nonce"
         reason="It renews a mapping for another nonce"/>
  <known id="pcp/11.3/nonce-after/delete/" requirement="pcp-nonce-lifetime"
         reason="Its errors have a lifetime of 0"/>
  <known id="pcp/11.3/nonce-bit/" requirement="pcp-map-nonce"
         reason="It renews a mapping for another nonce"/>
  <known id="pcp/11.3/nonce-with-option/" requirement="pcp-map-nonce"
         reason="It renews a mapping for another nonce"/>
  <known id="pcp/11.3/own-ports/" requirement="pcp-reserved-ports"
         reason="It gives out PCP's own ports"/>
  <known id="pcp/11.3/renewal/other-port" requirement="pcp-map-renewal"
         reason="It follows the suggestion of a renewal"/>
  <known id="pcp/11.3/wildcard/" requirement="pcp-map-unsupported"
         reason="It calls a MAP for all ports malformed"/>
  <known id="pcp/11.3/wrong-nonce/renew/" requirement="pcp-map-nonce"
         reason="It renews a mapping for another nonce"/>
  <known id="pcp/11.3/wrong-nonce/delete/" requirement="pcp-nonce-lifetime"
         reason="Its errors have a lifetime of 0"/>
  <known id="pcp/12.1/map-untouched" requirement="pcp-map-nonce"
         reason="It renews a mapping for another nonce"/>
  <known id="pcp/12.1/no-deletion" requirement="pcp-peer-nonce"
         reason="It renews an outbound mapping for another nonce"/>
  <known id="pcp/12.1/no-shortening/shorter" requirement="pcp-peer-no-shortening"
         reason="It lets PEER shorten a mapping"/>
  <known id="pcp/12.1/no-shortening/zero" requirement="pcp-error-copy"
         reason="It changes fields in an error response"/>
  <known id="pcp/12.3/flow/suggested" requirement="pcp-peer-forwards"
         reason="The rule that it installs for PEER does not match the flow"/>
  <known id="pcp/12.3/nonce-after/" requirement="pcp-peer-nonce"
         reason="It renews an outbound mapping for another nonce"/>
  <known id="pcp/12.3/own-ports/" requirement="pcp-reserved-ports"
         reason="It gives out PCP's own ports"/>
  <known id="pcp/12.3/suggestion/foreign-address" requirement="pcp-peer-suggestion"
         reason="It ignores the address that PEER suggests"/>
  <known id="pcp/12.3/suggestion/only-foreign-address" requirement="pcp-peer-suggestion"
         reason="It ignores the address that PEER suggests"/>
  <known id="pcp/12.3/wrong-nonce" requirement="pcp-peer-nonce"
         reason="It renews an outbound mapping for another nonce"/>
  <known id="pcp/13.2/invalid/deletion" requirement="pcp-prefer-failure-invalid"
         reason="It ignores the options of a deletion"/>
  <known id="pcp/13.2/outbound" requirement="pcp-prefer-failure"
         reason="It grants another port in spite of PREFER_FAILURE"/>
  <known id="pcp/13.2/unavailable/taken" requirement="pcp-prefer-failure"
         reason="It grants another port in spite of PREFER_FAILURE"/>
  <known id="pcp/13.2/unavailable/other-than-existing" requirement="pcp-prefer-failure"
         reason="It grants another port in spite of PREFER_FAILURE"/>
  <known id="pcp/13.3/adds/" requirement="pcp-filter-blocks"
         reason="FILTER is acknowledged and has no effect"/>
  <known id="pcp/13.3/blocks/" requirement="pcp-filter-blocks"
         reason="FILTER is acknowledged and has no effect"/>
  <known id="pcp/13.3/clears" requirement="pcp-filter-blocks"
         reason="FILTER is acknowledged and has no effect"/>
  <known id="pcp/13.3/invalid/" requirement="pcp-filter-invalid"
         reason="It does not check FILTER"/>
  <known id="pcp/13.3/later" requirement="pcp-filter-blocks"
         reason="FILTER is acknowledged and has no effect"/>
  <known id="pcp/13.3/replaces" requirement="pcp-filter-blocks"
         reason="FILTER is acknowledged and has no effect"/>
  <known id="pcp/13.3/tcp" requirement="pcp-filter-blocks"
         reason="FILTER is acknowledged and has no effect"/>
  <known id="pcp/14.1/announce/with-lifetime" requirement="pcp-announce"
         reason="It copies the lifetime of ANNOUNCE"/>
  <known id="pcp/15/longer-than-asked" requirement="pcp-map-nonce"
         reason="It renews a mapping for another nonce"/>
  <known id="pcp/15/renewed" requirement="pcp-map-nonce"
         reason="It renews a mapping for another nonce"/>
  <known id="pcp/15/whole-lifetime" requirement="pcp-map-nonce"
         reason="It renews a mapping for another nonce"/>
  <known id="pcp/15.1/missing/" requirement="pcp-delete-missing"
         reason="It answers NO_RESOURCES if it finds nothing to delete"/>
  <known id="pcp/15.1/old-timer" requirement="pcp-map-nonce"
         reason="It renews a mapping for another nonce"/>
  <known id="pcp/15.1/other-host" requirement="pcp-map-nonce"
         reason="It renews a mapping for another nonce"/>
  <known id="pcp/15.1/other-protocol" requirement="pcp-map-nonce"
         reason="It renews a mapping for another nonce"/>
  <known id="pcp/15.1/outbound" requirement="pcp-delete-outbound"
         reason="It answers NO_RESOURCES if it finds nothing to delete"/>
  <known id="pcp/15.1/suggestion-ignored/only-port" requirement="pcp-delete-fields"
         reason="It puts its external address in the response to a deletion"/>
  <known id="pcp/15.1/wildcard-packets" requirement="pcp-delete-wildcard"
         reason="A deletion for all ports ends the mapping of one port"/>
  <known id="pcp/15.1/wildcard/" requirement="pcp-map-nonce"
         reason="It renews a mapping for another nonce"/>
</baseline>
