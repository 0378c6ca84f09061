COMMON_CFLAGS = -std=c11 $(DEPS_CFLAGS) $(SANITIZERS)
AM_CPPFLAGS = -include config.h -DPKGDATADIR='"$(pkgdatadir)"'
AM_CFLAGS = $(COMMON_CFLAGS) $(WARNINGS)
LDADD = libsimcolab.a $(DEPS_LIBS)
ARFLAGS = cr

bin_PROGRAMS = simcolab
noinst_LIBRARIES = libsimcolab.a

simcolab_SOURCES = \
	cli/audit.c \
	cli/commands.h \
	cli/coverage.c \
	cli/faults.c \
	cli/fuzz.c \
	cli/lab.c \
	cli/lint.c \
	cli/list.c \
	cli/load.c \
	cli/load_options.c \
	cli/load_options.h \
	cli/main.c \
	cli/options.c \
	cli/options.h \
	cli/replay.c \
	cli/replay_list.c \
	cli/replay_list.h \
	cli/replay_outputs.c \
	cli/replay_outputs.h \
	cli/report.c \
	cli/report_study.c \
	cli/run.c \
	cli/run_agent.c \
	cli/run_inputs.c \
	cli/run_inputs.h \
	cli/run_reports.c \
	cli/run_reports.h \
	cli/send.c \
	cli/send_dialogue.c \
	cli/send_dialogue.h \
	cli/send_output.c \
	cli/send_output.h \
	cli/serve.c

libsimcolab_a_SOURCES = \
	conformance/agent/agent_campaign.c \
	conformance/agent/agent_campaign.h \
	conformance/agent/conduct.c \
	conformance/agent/conduct.h \
	conformance/agent/pacer.c \
	conformance/agent/pacer.h \
	conformance/agent/situations.c \
	conformance/agent/situations.h \
	conformance/agent/trial.c \
	conformance/agent/trial.h \
	conformance/agent/witness.c \
	conformance/agent/witness.h \
	conformance/audit/audit.c \
	conformance/audit/audit.h \
	conformance/audit/hearing.c \
	conformance/audit/hearing.h \
	conformance/audit/messages.c \
	conformance/audit/messages.h \
	conformance/audit/minutes.c \
	conformance/audit/minutes.h \
	conformance/audit/other_dialect.c \
	conformance/audit/other_dialect.h \
	conformance/audit/pairs.c \
	conformance/audit/pairs.h \
	conformance/audit/provable.c \
	conformance/audit/provable.h \
	conformance/audit/recording.c \
	conformance/audit/recording.h \
	conformance/audit/stream.c \
	conformance/audit/stream.h \
	conformance/audit/survey.c \
	conformance/audit/survey.h \
	conformance/audit/witness.c \
	conformance/audit/witness.h \
	conformance/data.c \
	conformance/data.h \
	conformance/files/afwc_elements.c \
	conformance/files/afwc_elements.h \
	conformance/files/baseline.c \
	conformance/files/baseline.h \
	conformance/files/box_file.c \
	conformance/files/box_file.h \
	conformance/files/catalogue.c \
	conformance/files/catalogue.h \
	conformance/files/encoding.c \
	conformance/files/encoding.h \
	conformance/files/profile.c \
	conformance/files/profile.h \
	conformance/files/schema.c \
	conformance/files/xml.c \
	conformance/files/xml.h \
	conformance/files/xml_bulk.c \
	conformance/files/xml_bulk.h \
	conformance/files/xml_error.h \
	conformance/load/checks.c \
	conformance/load/claims.c \
	conformance/load/figures.c \
	conformance/load/figures.h \
	conformance/load/histogram.c \
	conformance/load/histogram.h \
	conformance/load/load.c \
	conformance/load/load.h \
	conformance/load/parts.h \
	conformance/load/plan.c \
	conformance/load/plan.h \
	conformance/load/referee.c \
	conformance/load/requests.c \
	conformance/load/rules.c \
	conformance/load/session.c \
	conformance/load/verdict.c \
	conformance/load/verdict.h \
	conformance/load/worker.c \
	conformance/oracle/afwc/authority.c \
	conformance/oracle/afwc/close.c \
	conformance/oracle/afwc/connection.c \
	conformance/oracle/afwc/connection.h \
	conformance/oracle/afwc/findings.c \
	conformance/oracle/afwc/grant.c \
	conformance/oracle/afwc/judge.c \
	conformance/oracle/afwc/ledger.c \
	conformance/oracle/afwc/model.h \
	conformance/oracle/afwc/offer.c \
	conformance/oracle/afwc/open.c \
	conformance/oracle/afwc/oracle.h \
	conformance/oracle/afwc/races.c \
	conformance/oracle/finding.c \
	conformance/oracle/finding.h \
	conformance/oracle/judge.c \
	conformance/oracle/judge.h \
	conformance/oracle/simco1/access.c \
	conformance/oracle/simco1/answers.c \
	conformance/oracle/simco1/answers.h \
	conformance/oracle/simco1/connection.c \
	conformance/oracle/simco1/connection.h \
	conformance/oracle/simco1/expect.c \
	conformance/oracle/simco1/expect_binding.c \
	conformance/oracle/simco1/false_reasons.c \
	conformance/oracle/simco1/findings.c \
	conformance/oracle/simco1/grants.c \
	conformance/oracle/simco1/judge.c \
	conformance/oracle/simco1/ledger.c \
	conformance/oracle/simco1/ledger.h \
	conformance/oracle/simco1/model.h \
	conformance/oracle/simco1/notifications.c \
	conformance/oracle/simco1/races.c \
	conformance/oracle/simco1/replies.c \
	conformance/oracle/simco1/requirement.h \
	conformance/oracle/simco1/sets.c \
	conformance/oracle/simco1/suspicions.c \
	conformance/oracle/simco3/agent_checks.h \
	conformance/oracle/simco3/agent_judge.c \
	conformance/oracle/simco3/agent_judge.h \
	conformance/oracle/simco3/agent_session.c \
	conformance/oracle/simco3/agent_values.c \
	conformance/oracle/simco3/answers.c \
	conformance/oracle/simco3/answers.h \
	conformance/oracle/simco3/connection.c \
	conformance/oracle/simco3/debts.h \
	conformance/oracle/simco3/expect_policy.c \
	conformance/oracle/simco3/expect_session.c \
	conformance/oracle/simco3/expect_tuples.c \
	conformance/oracle/simco3/grant_tuples.c \
	conformance/oracle/simco3/grants.c \
	conformance/oracle/simco3/judge.c \
	conformance/oracle/simco3/ledger.c \
	conformance/oracle/simco3/ledger.h \
	conformance/oracle/simco3/mappings.c \
	conformance/oracle/simco3/mappings.h \
	conformance/oracle/simco3/model.c \
	conformance/oracle/simco3/model.h \
	conformance/oracle/simco3/monitoring.c \
	conformance/oracle/simco3/notices.c \
	conformance/oracle/simco3/notifications.c \
	conformance/oracle/simco3/notifications.h \
	conformance/oracle/simco3/oracle.c \
	conformance/oracle/simco3/oracle.h \
	conformance/oracle/simco3/overlap.c \
	conformance/oracle/simco3/overlap.h \
	conformance/oracle/simco3/replies.c \
	conformance/oracle/simco3/replies.h \
	conformance/oracle/simco3/requirement.c \
	conformance/oracle/simco3/requirement.h \
	conformance/oracle/simco3/succession.c \
	conformance/oracle/simco3/succession.h \
	conformance/oracle/simco3/suspicions.c \
	conformance/oracle/simco3/suspicions.h \
	conformance/other_protocol.c \
	conformance/other_protocol.h \
	conformance/replay/input.c \
	conformance/replay/input.h \
	conformance/replay/parameters.c \
	conformance/replay/parameters.h \
	conformance/replay/player.c \
	conformance/replay/player.h \
	conformance/replay/study.c \
	conformance/replay/study.h \
	conformance/replay/totals.c \
	conformance/replay/totals.h \
	conformance/replay/world.c \
	conformance/replay/world.h \
	conformance/results.c \
	conformance/results.h \
	conformance/run/actor.c \
	conformance/run/actor.h \
	conformance/run/actor_record.c \
	conformance/run/afwc/driver.c \
	conformance/run/afwc/steps_request.c \
	conformance/run/afwc/steps_topology.c \
	conformance/run/afwc/steps_traffic.c \
	conformance/run/afwc/work.h \
	conformance/run/author.h \
	conformance/run/campaign.c \
	conformance/run/campaign.h \
	conformance/run/campaign_check_ups.c \
	conformance/run/campaign_needs.c \
	conformance/run/campaign_parts.h \
	conformance/run/campaign_retries.c \
	conformance/run/driver.h \
	conformance/run/execution.c \
	conformance/run/execution.h \
	conformance/run/flood.c \
	conformance/run/flood.h \
	conformance/run/probes.c \
	conformance/run/probes.h \
	conformance/run/requests.c \
	conformance/run/simco1/driver.c \
	conformance/run/simco3/driver.c \
	conformance/run/simco3/foreign_rules.c \
	conformance/run/simco3/steps.h \
	conformance/run/simco3/steps_are.c \
	conformance/run/simco3/steps_group.c \
	conformance/run/simco3/steps_semantic.c \
	conformance/run/steps.h \
	conformance/run/steps_agent.c \
	conformance/run/steps_call.c \
	conformance/run/steps_device.c \
	conformance/run/steps_observed.c \
	conformance/run/steps_packet.c \
	conformance/run/steps_timing.c \
	conformance/run/testbed.h \
	conformance/run/testbed_simulated.c \
	conformance/run/testbed_tcp.c \
	conformance/run/verdict.c \
	conformance/run/wind_down.c \
	conformance/scenario/afwc/edges.c \
	conformance/scenario/afwc/edges.h \
	conformance/scenario/afwc/mangle.c \
	conformance/scenario/afwc/request.c \
	conformance/scenario/afwc/steps.h \
	conformance/scenario/afwc/vocabulary.c \
	conformance/scenario/call_step.c \
	conformance/scenario/call_step.h \
	conformance/scenario/features.c \
	conformance/scenario/features.h \
	conformance/scenario/load.c \
	conformance/scenario/probe.c \
	conformance/scenario/probe.h \
	conformance/scenario/request.c \
	conformance/scenario/request.h \
	conformance/scenario/scenario.c \
	conformance/scenario/scenario.h \
	conformance/scenario/selection.c \
	conformance/scenario/selection.h \
	conformance/scenario/simco1/line.c \
	conformance/scenario/simco1/line.h \
	conformance/scenario/simco1/vocabulary.c \
	conformance/scenario/simco3/mangle.c \
	conformance/scenario/simco3/request.c \
	conformance/scenario/simco3/request.h \
	conformance/scenario/values.c \
	conformance/scenario/values.h \
	conformance/scenario/variables.c \
	conformance/scenario/verify.c \
	conformance/scenario/verify.h \
	conformance/scenario/vocabulary.h \
	conformance/send/afwc/exchange.c \
	conformance/send/afwc/exchange.h \
	conformance/send/afwc/phrasebook.c \
	conformance/send/client.c \
	conformance/send/client.h \
	conformance/send/client_session.c \
	conformance/send/instruction.c \
	conformance/send/instruction.h \
	conformance/send/phrasebook.c \
	conformance/send/phrasebook.h \
	conformance/send/rule_names.c \
	conformance/send/rule_names.h \
	conformance/send/simco1/exchange.c \
	conformance/send/simco1/exchange.h \
	conformance/send/simco1/phrasebook.c \
	conformance/send/simco3/phrasebook.c \
	conformance/send/simco3/request.c \
	conformance/send/simco3/request.h \
	conformance/send/words.c \
	conformance/shard.c \
	conformance/shard.h \
	conformance/transcript.c \
	conformance/transcript.h \
	fuzz/afwc/defects.c \
	fuzz/afwc/edges.c \
	fuzz/afwc/endings.c \
	fuzz/afwc/moves.c \
	fuzz/afwc/requests.c \
	fuzz/afwc/requests.h \
	fuzz/afwc/traffic.c \
	fuzz/choices.c \
	fuzz/draft.c \
	fuzz/draft.h \
	fuzz/episode.c \
	fuzz/episode.h \
	fuzz/fuzzer.c \
	fuzz/fuzzer.h \
	fuzz/generator.h \
	fuzz/idioms.c \
	fuzz/idioms.h \
	fuzz/moves.c \
	fuzz/reach.c \
	fuzz/reach.h \
	fuzz/save.c \
	fuzz/save.h \
	fuzz/shrink.c \
	fuzz/shrink.h \
	fuzz/simco1/endings.c \
	fuzz/simco1/moves.c \
	fuzz/simco1/mutations.c \
	fuzz/simco1/parameters.c \
	fuzz/simco1/requests.c \
	fuzz/simco1/requests.h \
	fuzz/simco1/targets.c \
	fuzz/simco1/words.c \
	fuzz/simco1/words.h \
	fuzz/simco3/defects.c \
	fuzz/simco3/endings.c \
	fuzz/simco3/endpoints.c \
	fuzz/simco3/moves.c \
	fuzz/simco3/requests.c \
	fuzz/simco3/requests.h \
	fuzz/subject.c \
	fuzz/subject.h \
	reports/afwc_json.c \
	reports/afwc_json.h \
	reports/audit_text.c \
	reports/audit_text.h \
	reports/call_list.c \
	reports/call_list.h \
	reports/compare.c \
	reports/compare.h \
	reports/coverage.c \
	reports/coverage.h \
	reports/explain.c \
	reports/explain.h \
	reports/html.c \
	reports/html.h \
	reports/json.c \
	reports/json.h \
	reports/json_reader.c \
	reports/json_reader.h \
	reports/json_values.c \
	reports/json_values.h \
	reports/junit.c \
	reports/junit.h \
	reports/load_json.c \
	reports/load_junit.c \
	reports/load_reports.h \
	reports/load_text.c \
	reports/merge.c \
	reports/merge.h \
	reports/message_json.c \
	reports/message_json.h \
	reports/message_json_afwc.c \
	reports/message_json_simco1.c \
	reports/message_json_simco3.c \
	reports/page_files.h \
	reports/pcapng.c \
	reports/pcapng.h \
	reports/replay_data.c \
	reports/replay_data.h \
	reports/replay_html.c \
	reports/replay_html.h \
	reports/replay_junit.c \
	reports/replay_junit.h \
	reports/replay_text.c \
	reports/replay_text.h \
	reports/run_html.c \
	reports/run_html.h \
	reports/run_html_data.c \
	reports/run_html_failures.c \
	reports/run_html_matrix.c \
	reports/run_html_parts.h \
	reports/run_html_statement.c \
	reports/run_html_verdict.c \
	reports/run_pcap.c \
	reports/run_pcap.h \
	reports/saved_run.c \
	reports/saved_run.h \
	reports/saved_study.c \
	reports/saved_study.h \
	reports/sightings.c \
	reports/sightings.h \
	reports/svg.c \
	reports/svg.h \
	reports/tcp_flow.c \
	reports/tcp_flow.h \
	reports/terminal.c \
	reports/terminal.h \
	reports/xml_writer.c \
	reports/xml_writer.h \
	sim/agent/afwc_exchange.c \
	sim/agent/afwc_exchange.h \
	sim/agent/afwc_grants.c \
	sim/agent/afwc_grants.h \
	sim/agent/afwc_interpreter.c \
	sim/agent/agent_link.c \
	sim/agent/agent_link.h \
	sim/agent/credentials.c \
	sim/agent/credentials.h \
	sim/agent/interpreter.c \
	sim/agent/interpreter.h \
	sim/agent/knock.c \
	sim/agent/knock.h \
	sim/agent/rule_keeper.c \
	sim/agent/rule_keeper.h \
	sim/agent/simco1_authentication.c \
	sim/agent/simco1_authentication.h \
	sim/agent/simco1_holdings.c \
	sim/agent/simco1_holdings.h \
	sim/agent/simco1_interpreter.c \
	sim/agent/simco3_interpreter.c \
	sim/agent/standing_session.c \
	sim/agent/standing_session.h \
	sim/capture/capture.c \
	sim/capture/capture.h \
	sim/capture/decoder.c \
	sim/capture/decoder.h \
	sim/capture/exported_pdu.c \
	sim/capture/flow_table.c \
	sim/capture/flow_table.h \
	sim/capture/fragments.c \
	sim/capture/frame_reader.h \
	sim/capture/framing.h \
	sim/capture/input.c \
	sim/capture/input.h \
	sim/capture/ip_layers.c \
	sim/capture/link_layers.c \
	sim/capture/omissions.h \
	sim/capture/pcap_file.c \
	sim/capture/pcapng_file.c \
	sim/capture/sctp.c \
	sim/capture/splitter.c \
	sim/capture/splitter.h \
	sim/capture/tcp.c \
	sim/capture/tcp_stream.c \
	sim/capture/tcp_stream.h \
	sim/capture/tunnels.c \
	sim/core/address.c \
	sim/core/address.h \
	sim/core/buffer.c \
	sim/core/buffer.h \
	sim/core/clock.h \
	sim/core/flow_index.c \
	sim/core/flow_index.h \
	sim/core/hash.c \
	sim/core/hash.h \
	sim/core/link.c \
	sim/core/link.h \
	sim/core/list.h \
	sim/core/memory.c \
	sim/core/memory.h \
	sim/core/midcom.c \
	sim/core/midcom.h \
	sim/core/name_index.c \
	sim/core/name_index.h \
	sim/core/overlap_index.c \
	sim/core/overlap_index.h \
	sim/core/pipe.c \
	sim/core/pipe.h \
	sim/core/random.c \
	sim/core/random.h \
	sim/core/scheduler.c \
	sim/core/scheduler.h \
	sim/core/selector.c \
	sim/core/selector.h \
	sim/core/sorted_set.c \
	sim/core/sorted_set.h \
	sim/core/stock.c \
	sim/core/stock.h \
	sim/core/stream.h \
	sim/core/text.c \
	sim/core/text.h \
	sim/core/tuple.c \
	sim/core/tuple.h \
	sim/dataplane/afwc_pinholes.c \
	sim/dataplane/afwc_pinholes.h \
	sim/dataplane/connections.c \
	sim/dataplane/connections.h \
	sim/dataplane/dataplane.c \
	sim/dataplane/dataplane.h \
	sim/dataplane/filter.c \
	sim/dataplane/filter.h \
	sim/dataplane/flow_cache.c \
	sim/dataplane/flow_cache.h \
	sim/dataplane/path.c \
	sim/dataplane/path.h \
	sim/dataplane/pinhole.c \
	sim/dataplane/pinhole.h \
	sim/host/attachment.c \
	sim/host/attachment.h \
	sim/host/command.c \
	sim/host/command.h \
	sim/host/files.c \
	sim/host/files.h \
	sim/host/lab.c \
	sim/host/lab.h \
	sim/host/line_reader.c \
	sim/host/line_reader.h \
	sim/host/lobby.c \
	sim/host/lobby.h \
	sim/host/loop.c \
	sim/host/loop.h \
	sim/host/nftables.c \
	sim/host/nftables.h \
	sim/host/nftables_blocks.c \
	sim/host/nftables_blocks.h \
	sim/host/nftables_connections.c \
	sim/host/nftables_library.c \
	sim/host/nftables_library.h \
	sim/host/nftables_pinhole.c \
	sim/host/nftables_table.c \
	sim/host/nftables_text.h \
	sim/host/process.c \
	sim/host/process.h \
	sim/host/socket.c \
	sim/host/socket.h \
	sim/host/socket_address.c \
	sim/host/socket_opening.c \
	sim/host/socket_parts.h \
	sim/host/socket_plain.c \
	sim/host/socket_tls.c \
	sim/host/state_file.c \
	sim/host/state_file.h \
	sim/host/tasks.c \
	sim/host/tasks.h \
	sim/host/tcp.c \
	sim/host/tcp.h \
	sim/host/tls.c \
	sim/host/tls.h \
	sim/host/tun.c \
	sim/host/tun.h \
	sim/host/ward.c \
	sim/host/ward.h \
	sim/middlebox/access.c \
	sim/middlebox/access.h \
	sim/middlebox/afwc/authority_faults.c \
	sim/middlebox/afwc/decision_faults.c \
	sim/middlebox/afwc/front_end.c \
	sim/middlebox/afwc/hooks.c \
	sim/middlebox/afwc/layer.c \
	sim/middlebox/afwc/layer.h \
	sim/middlebox/afwc/message_faults.c \
	sim/middlebox/afwc/offer.c \
	sim/middlebox/afwc/open.c \
	sim/middlebox/afwc/packet_faults.c \
	sim/middlebox/afwc/policy.c \
	sim/middlebox/afwc/policy.h \
	sim/middlebox/afwc/responder.c \
	sim/middlebox/afwc/responder.h \
	sim/middlebox/afwc/variants.c \
	sim/middlebox/box.c \
	sim/middlebox/box.h \
	sim/middlebox/checks.c \
	sim/middlebox/checks.h \
	sim/middlebox/device.c \
	sim/middlebox/device.h \
	sim/middlebox/engine.c \
	sim/middlebox/engine.h \
	sim/middlebox/establish.c \
	sim/middlebox/front_end.h \
	sim/middlebox/groups.c \
	sim/middlebox/middlebox.c \
	sim/middlebox/middlebox.h \
	sim/middlebox/nat.c \
	sim/middlebox/nat.h \
	sim/middlebox/pool.c \
	sim/middlebox/pool.h \
	sim/middlebox/quirks/pinhole_layer.c \
	sim/middlebox/quirks/pinhole_layer.h \
	sim/middlebox/quirks/quirk.c \
	sim/middlebox/quirks/quirk.h \
	sim/middlebox/quirks/splice.c \
	sim/middlebox/quirks/splice.h \
	sim/middlebox/rules.c \
	sim/middlebox/rules.h \
	sim/middlebox/service_queue.c \
	sim/middlebox/service_queue.h \
	sim/middlebox/simco1/front_end.c \
	sim/middlebox/simco1/login.c \
	sim/middlebox/simco1/login.h \
	sim/middlebox/simco1/parameters.c \
	sim/middlebox/simco1/parameters.h \
	sim/middlebox/simco1/policy.c \
	sim/middlebox/simco1/policy.h \
	sim/middlebox/simco1/quirks/catalogue.c \
	sim/middlebox/simco1/quirks/check_faults.c \
	sim/middlebox/simco1/quirks/freedom_variants.c \
	sim/middlebox/simco1/quirks/hooks.c \
	sim/middlebox/simco1/quirks/hooks.h \
	sim/middlebox/simco1/quirks/layer.c \
	sim/middlebox/simco1/quirks/layer.h \
	sim/middlebox/simco1/quirks/mapping_faults.c \
	sim/middlebox/simco1/quirks/ruling_variants.c \
	sim/middlebox/simco1/quirks/session_faults.c \
	sim/middlebox/simco1/quirks/state_faults.c \
	sim/middlebox/simco1/quirks/syntax_faults.c \
	sim/middlebox/simco1/quirks/timeout_faults.c \
	sim/middlebox/simco1/server.c \
	sim/middlebox/simco1/server.h \
	sim/middlebox/simco3/front_end.c \
	sim/middlebox/simco3/policy.c \
	sim/middlebox/simco3/policy.h \
	sim/middlebox/simco3/quirks/dataplane_faults.c \
	sim/middlebox/simco3/quirks/format_faults.c \
	sim/middlebox/simco3/quirks/freedom_variants.c \
	sim/middlebox/simco3/quirks/hooks.c \
	sim/middlebox/simco3/quirks/hooks.h \
	sim/middlebox/simco3/quirks/layer.c \
	sim/middlebox/simco3/quirks/layer.h \
	sim/middlebox/simco3/quirks/notification_faults.c \
	sim/middlebox/simco3/quirks/reading_variants.c \
	sim/middlebox/simco3/quirks/reply_faults.c \
	sim/middlebox/simco3/quirks/request_faults.c \
	sim/middlebox/simco3/quirks/service_faults.c \
	sim/middlebox/simco3/quirks/session_faults.c \
	sim/middlebox/simco3/server.c \
	sim/middlebox/simco3/server.h \
	sim/middlebox/standing_groups.c \
	sim/middlebox/state.c \
	sim/middlebox/state.h \
	sim/middlebox/status.c \
	sim/middlebox/status.h \
	sim/sip/b2bua.c \
	sim/sip/call.c \
	sim/sip/call.h \
	sim/sip/call_parts.h \
	sim/sip/call_result.c \
	sim/sip/call_result.h \
	sim/sip/capture/framing.c \
	sim/sip/capture/framing.h \
	sim/sip/capture/start_line.c \
	sim/sip/capture/start_line.h \
	sim/sip/flows.c \
	sim/sip/flows.h \
	sim/sip/gate.c \
	sim/sip/gate.h \
	sim/sip/gate_rule.c \
	sim/sip/gate_rule.h \
	sim/sip/import/call_media.c \
	sim/sip/import/call_media.h \
	sim/sip/import/call_script.c \
	sim/sip/import/importer.c \
	sim/sip/import/importer.h \
	sim/sip/import/leg.c \
	sim/sip/import/leg.h \
	sim/sip/import/media_log.c \
	sim/sip/import/media_log.h \
	sim/sip/import/message.c \
	sim/sip/import/message.h \
	sim/sip/import/mime.c \
	sim/sip/import/mime.h \
	sim/sip/import/seen_call.c \
	sim/sip/import/seen_call.h \
	sim/sip/import/sipp.c \
	sim/sip/import/sipp.h \
	sim/sip/import/sipp_action.c \
	sim/sip/import/sipp_action.h \
	sim/sip/import/sipp_call.c \
	sim/sip/import/sipp_call.h \
	sim/sip/import/sipp_element.c \
	sim/sip/import/sipp_element.h \
	sim/sip/import/sipp_keywords.c \
	sim/sip/import/sipp_keywords.h \
	sim/sip/import/sipp_log.c \
	sim/sip/import/sipp_log.h \
	sim/sip/import/sipp_message.c \
	sim/sip/import/sipp_message.h \
	sim/sip/import/sipp_mirror.c \
	sim/sip/import/sipp_mirror.h \
	sim/sip/import/sipp_offer.c \
	sim/sip/import/sipp_offer.h \
	sim/sip/import/sipp_path.c \
	sim/sip/import/sipp_path.h \
	sim/sip/import/sipp_repair.c \
	sim/sip/import/sipp_repair.h \
	sim/sip/import/sipp_scenario.c \
	sim/sip/import/sipp_scenario.h \
	sim/sip/import/sipp_tag.c \
	sim/sip/import/sipp_tag.h \
	sim/sip/import/spool.c \
	sim/sip/import/spool.h \
	sim/sip/media.c \
	sim/sip/media_path.c \
	sim/sip/negotiation.c \
	sim/sip/negotiation.h \
	sim/sip/placement.c \
	sim/sip/placement.h \
	sim/sip/scan.h \
	sim/sip/script.c \
	sim/sip/script.h \
	sim/sip/script_edit.c \
	sim/sip/script_edit.h \
	sim/sip/sdp.c \
	sim/sip/sdp.h \
	sim/sip/sdp_line.h \
	sim/sip/sdp_rewrite.c \
	sim/sip/signal_text.c \
	sim/sip/signal_text.h \
	sim/sip/signalling.c \
	sim/sip/site.c \
	sim/sip/site.h \
	sim/sip/trip.c \
	sim/wire/afwc.h \
	sim/wire/afwc_codec.c \
	sim/wire/afwc_message.c \
	sim/wire/afwc_numbers.c \
	sim/wire/afwc_numbers.h \
	sim/wire/afwc_print.c \
	sim/wire/afwc_wire.c \
	sim/wire/dialect.h \
	sim/wire/framer.c \
	sim/wire/framer.h \
	sim/wire/ip_header.c \
	sim/wire/ip_header.h \
	sim/wire/neighbour.c \
	sim/wire/neighbour.h \
	sim/wire/packet.c \
	sim/wire/packet.h \
	sim/wire/packet_translate.c \
	sim/wire/simco1.h \
	sim/wire/simco1_decode.c \
	sim/wire/simco1_encode.c \
	sim/wire/simco1_format.c \
	sim/wire/simco1_format.h \
	sim/wire/simco1_values.c \
	sim/wire/simco1_wire.c \
	sim/wire/simco3.h \
	sim/wire/simco3_decode.c \
	sim/wire/simco3_diagnose.c \
	sim/wire/simco3_diagnose.h \
	sim/wire/simco3_encode.c \
	sim/wire/simco3_format.c \
	sim/wire/simco3_format.h \
	sim/wire/simco3_print.c \
	sim/wire/simco3_print.h \
	sim/wire/simco3_wire.c \
	sim/wire/token.c \
	sim/wire/token.h \
	sim/wire/wire.c \
	sim/wire/wire.h

# The style and script of the HTML reports, as the C strings of reports/page_files.h.
PAGE_FILES = reports/page/base.css reports/page/run.css reports/page/ladder.js reports/page/scenarios.js
nodist_libsimcolab_a_SOURCES = page_files.c

page_files.c: $(PAGE_FILES)
	$(AM_V_GEN)set -e; { echo '#include "reports/page_files.h"'; for file in $(PAGE_FILES); do \
	    echo "const char page_$$(basename $$file | tr . _)[] = {"; \
	    od -An -v -to1 $(srcdir)/$$file | sed "s/[0-7][0-7]*/'\\\\&',/g"; \
	    echo '0};'; \
	done; } >$@.tmp && mv $@.tmp $@

# The program looks for its scenarios in "data" beside itself, so a build tree works anywhere.
all-local:
	$(AM_V_at)test -e data || { rm -f data && $(LN_S) $(srcdir)/scenarios data; }

# The dissector is installed as one file, which can be copied to Wireshark's plugins.
DISSECTOR_PARTS = stream simco3 simco1 afwc
pkgdata_DATA = simco.lua

simco.lua: $(srcdir)/reports/simco.lua $(DISSECTOR_PARTS:%=$(srcdir)/reports/wireshark/%.lua)
	$(AM_V_GEN){ sed '/^local parts = /q' $(srcdir)/reports/simco.lua && \
	for part in $(DISSECTOR_PARTS); do \
		echo "function parts.$$part(...)" && cat $(srcdir)/reports/wireshark/$$part.lua && echo end || exit; \
	done && sed '1,/^local parts = /d' $(srcdir)/reports/simco.lua; } >$@.new && mv $@.new $@


install-data-local:
	$(AM_V_at)cd $(srcdir) && find scenarios -name '*.xml' -o -name '*.xsd' | while read -r file; do \
	    $(MKDIR_P) "$(DESTDIR)$(pkgdatadir)/$${file%/*}" && \
	    $(INSTALL_DATA) "$$file" "$(DESTDIR)$(pkgdatadir)/$$file" || exit 1; \
	done
	$(MKDIR_P) "$(DESTDIR)$(docdir)"
	$(INSTALL_DATA) $(srcdir)/docs/*.md $(srcdir)/docs/*.png "$(DESTDIR)$(docdir)"

uninstall-local:
	rm -rf "$(DESTDIR)$(pkgdatadir)/scenarios"
	cd $(srcdir)/docs && for page in *.md *.png; do rm -f "$(DESTDIR)$(docdir)/$$page"; done

completiondir = $(datadir)/bash-completion/completions
dist_completion_DATA = packaging/simcolab.bash

# The page is written from the program's help, so the program must be able to run here.
if !CROSS_COMPILING
man1_MANS = simcolab.1
endif
simcolab.1: simcolab$(EXEEXT) packaging/simcolab.1.in packaging/man_page.sh Makefile
	$(AM_V_GEN)$(SHELL) $(srcdir)/packaging/man_page.sh ./simcolab$(EXEEXT) \
	    $(srcdir)/packaging/simcolab.1.in "$(pkgdatadir)" "$(docdir)" >$@.tmp && mv $@.tmp $@

PACKAGING = packaging/man_page.sh packaging/simcolab.1.in debian/changelog debian/control \
	debian/copyright debian/rules debian/source

# Tests print TAP. Those in tests/cli run the program as a user would.
check_PROGRAMS = tests/unit tests/matrix/matrix tests/kernel/kernel

tests_unit_SOURCES = \
	tests/address_test.c \
	tests/afwc_containment_test.c \
	tests/afwc_initiator_test.c \
	tests/afwc_test.c \
	tests/agent_judge_test.c \
	tests/audit_test.c \
	tests/capture_builder.c \
	tests/capture_builder.h \
	tests/capture_fragments_test.c \
	tests/capture_layers_test.c \
	tests/capture_support.c \
	tests/capture_support.h \
	tests/capture_tcp_test.c \
	tests/capture_test.c \
	tests/dataplane_test.c \
	tests/engine_test.c \
	tests/fixture.c \
	tests/fixture.h \
	tests/flow_cache_test.c \
	tests/flow_index_test.c \
	tests/html_test.c \
	tests/importer_test.c \
	tests/link_test.c \
	tests/load_test.c \
	tests/main.c \
	tests/oracle_reuse_test.c \
	tests/oracle_stage.c \
	tests/oracle_stage.h \
	tests/oracle_test.c \
	tests/overlap_index_test.c \
	tests/packet_test.c \
	tests/scheduler_test.c \
	tests/script_test.c \
	tests/sdp_test.c \
	tests/server_test.c \
	tests/simco1_test.c \
	tests/simco3_test.c \
	tests/sipp_test.c \
	tests/state_test.c \
	tests/support.c \
	tests/support.h \
	tests/text_test.c \
	tests/theory_test.c
tests_unit_CFLAGS = $(COMMON_CFLAGS) $(CHECK_CFLAGS)
tests_unit_LDADD = $(LDADD) $(CHECK_LIBS)

tests_matrix_matrix_SOURCES = tests/matrix/matrix.c tests/matrix/wiretap.c tests/matrix/wiretap.h
tests_matrix_matrix_CFLAGS = $(COMMON_CFLAGS)

tests_kernel_kernel_SOURCES = tests/kernel/kernel.c tests/kernel/differential.c \
	tests/kernel/differential.h tests/kernel/trial.c tests/kernel/trial.h \
	tests/kernel/wire.c tests/kernel/wire.h

check_PROGRAMS += tests/rogue/rogue fuzz/targets/replay
tests_rogue_rogue_SOURCES = tests/rogue/main.c tests/rogue/rogue.h tests/rogue/target.c \
	tests/rogue/client.c tests/rogue/churn.c

FUZZ_TARGET_FILES = fuzz/targets/target.c fuzz/targets/target.h fuzz/targets/dialogue.h \
	fuzz/targets/codec.c fuzz/targets/server.c fuzz/targets/oracle.c fuzz/targets/packet.c \
	fuzz/targets/recordings.c fuzz/targets/files.c
fuzz_targets_replay_SOURCES = $(FUZZ_TARGET_FILES) fuzz/targets/main.c fuzz/targets/seeds.c \
	fuzz/targets/seeds.h
EXTRA_PROGRAMS = fuzz/targets/fuzzer
fuzz_targets_fuzzer_SOURCES = $(FUZZ_TARGET_FILES) fuzz/targets/libfuzzer.c
fuzz_targets_fuzzer_LDFLAGS = -fsanitize=fuzzer

# See docs/testing.md.
FUZZ_SECONDS = 30
SOAK_SECONDS = 600
SOAK_PROTOCOL = simco3
libfuzzer:
	FUZZ_BUILD='$(abs_builddir)/libfuzzer' $(srcdir)/fuzz/run.sh $(FUZZ_SECONDS) $(FUZZ_TARGETS)
soak: all-am tests/rogue/rogue$(EXEEXT)
	SIMCOLAB='$(abs_builddir)/simcolab' $(srcdir)/bench/soak.sh $(SOAK_SECONDS) $(SOAK_PROTOCOL)
.PHONY: libfuzzer soak

SHELL_TESTS = \
	tests/cli/afwc_test.sh \
	tests/cli/agent_test.sh \
	tests/cli/audit_test.sh \
	tests/cli/bad_client_test.sh \
	tests/cli/bad_target_test.sh \
	tests/cli/completion_test.sh \
	tests/cli/corpus_test.sh \
	tests/cli/files_test.sh \
	tests/cli/fuzz_test.sh \
	tests/cli/html_test.sh \
	tests/cli/input_test.sh \
	tests/cli/load_test.sh \
	tests/cli/nftables_test.sh \
	tests/cli/protocols_test.sh \
	tests/cli/replay_calls_test.sh \
	tests/cli/replay_jobs_test.sh \
	tests/cli/replay_test.sh \
	tests/cli/report_test.sh \
	tests/cli/security_test.sh \
	tests/cli/send_afwc_test.sh \
	tests/cli/send_simco1_test.sh \
	tests/cli/send_test.sh \
	tests/cli/simco1_test.sh \
	tests/cli/simulation_test.sh \
	tests/cli/target_test.sh

MATRIX_TESTS = tests/matrix/variants.sh tests/matrix/faults.sh tests/matrix/claims.sh

TESTS = $(MATRIX_TESTS) $(SHELL_TESTS) tests/unit tests/kernel/kernel
TEST_EXTENSIONS = .sh
LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(top_srcdir)/build-aux/tap-driver.sh
SH_LOG_DRIVER = $(LOG_DRIVER)
SH_LOG_COMPILER = bash
AM_TESTS_ENVIRONMENT = export SIMCOLAB='$(abs_builddir)/simcolab' SIMCOLAB_DATA='$(abs_srcdir)/scenarios';

# "make bench ROWS='events rules' REPEAT=5" measures those rows of bench/rows; see docs/speed.md.
BENCHMARKS = bench/events bench/rules
EXTRA_PROGRAMS += $(BENCHMARKS)
BENCHMARKS += bench/echo

bench: simcolab$(EXEEXT) all-local $(BENCHMARKS)
	$(AM_V_at)BUILD=. REPEAT='$(REPEAT)' bash $(srcdir)/bench/run.sh $(ROWS)
.PHONY: bench

CLEANFILES = $(BENCHMARKS) bench/ns3 data simco.lua page_files.c simcolab.1 simcolab.1.tmp
# tests/cli is not named as a whole, since the build tree's folder of that name holds the logs.
EXTRA_DIST = bootstrap docs scenarios tests/formats tests/tools $(SHELL_TESTS) $(MATRIX_TESTS) \
	tests/cli/agent.py tests/cli/afwc_pinhole.py tests/cli/fragile.py tests/cli/captures_test.sh tests/cli/lib.sh tests/cli/peer_test.sh \
	$(PAGE_FILES) $(PACKAGING) bench/run.sh bench/lib.sh bench/rows bench/measure.h bench/ns3.cc
EXTRA_DIST += reports/simco.lua reports/wireshark
EXTRA_DIST += bench/serving.sh
EXTRA_DIST += bench/soak.sh fuzz/corpus fuzz/run.sh fuzz/untraced.txt tests/cli/rogue.sh

# How many seeded faults the fuzzer finds, and that it finds nothing else. See docs/fuzz.md.
EXTRA_PROGRAMS += bench/fuzz
bench_fuzz_SOURCES = bench/fuzz.c
PROTOCOL = simco3
bench-fuzz: bench/fuzz$(EXEEXT)
	SIMCOLAB_DATA='$(abs_srcdir)/scenarios' bench/fuzz $(PROTOCOL) bench/findings
clean-local:
	rm -rf bench/fuzz$(EXEEXT) bench/findings
.PHONY: bench-fuzz

# For tools that parse the source, such as clang-tidy.
print-flags:
	@echo -std=c11 -I. -I$(srcdir) -include config.h -DPKGDATADIR='\"\"' $(DEPS_CFLAGS) $(CHECK_CFLAGS)
.PHONY: print-flags
