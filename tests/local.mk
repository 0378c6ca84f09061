# Tests print TAP. Those in tests/cli run the program as a user would.
check_PROGRAMS += tests/unit tests/matrix/matrix tests/kernel/kernel tests/rogue/rogue
check_PROGRAMS += tests/kernel/masquerade tests/matrix/dodges

tests_unit_SOURCES += \
	tests/reports/html_test.c \
	tests/sim/capture/capture_builder.c \
	tests/sim/capture/capture_builder.h \
	tests/sim/capture/capture_fragments_test.c \
	tests/sim/capture/capture_layers_test.c \
	tests/sim/capture/capture_support.c \
	tests/sim/capture/capture_support.h \
	tests/sim/capture/capture_tcp_test.c \
	tests/sim/capture/capture_test.c \
	tests/sim/capture/tcp_reassembler_test.c \
	tests/sim/core/scheduler_test.c \
	tests/sim/core/text_test.c \
	tests/sim/dataplane/dataplane_test.c \
	tests/sim/dataplane/flow_cache_test.c \
	tests/sim/dataplane/unmanaged_test.c \
	tests/sim/midcom/engine_test.c \
	tests/sim/midcom/state_test.c \
	tests/sim/net/address_test.c \
	tests/sim/net/flow_index_test.c \
	tests/sim/net/fragment_test.c \
	tests/sim/net/impairment_test.c \
	tests/sim/net/link_test.c \
	tests/sim/net/overlap_index_test.c \
	tests/sim/net/packet_test.c \
	tests/sim/sip/importer_test.c \
	tests/sim/sip/media_link_test.c \
	tests/sim/sip/script_test.c \
	tests/sim/sip/sdp_test.c \
	tests/sim/sip/sipp_test.c \
	tests/support/fixture.c \
	tests/support/fixture.h \
	tests/support/main.c \
	tests/support/support.c \
	tests/support/support.h \
	tests/tools/load/load_test.c \
	tests/tools/replay/theory_test.c
tests_unit_CFLAGS = $(COMMON_CFLAGS) $(CHECK_CFLAGS)
tests_unit_LDADD = $(LDADD) $(CHECK_LIBS)

tests_matrix_matrix_SOURCES = \
	tests/matrix/digest.c \
	tests/matrix/digest.h \
	tests/matrix/matrix.c \
	tests/matrix/sample.h
tests_matrix_matrix_CFLAGS = $(COMMON_CFLAGS)
variants: tests/matrix/matrix$(EXEEXT)
	SIMCOLAB_DATA='$(abs_srcdir)/scenarios' tests/matrix/matrix$(EXEEXT) variants
.PHONY: variants

# How long each fault makes a run, and whether runs agree: see docs/slow-targets.md and docs/testing.md.
times: tests/matrix/matrix$(EXEEXT)
	SIMCOLAB_DATA='$(abs_srcdir)/scenarios' tests/matrix/matrix$(EXEEXT) times
repeats: simcolab$(EXEEXT)
	$(AM_TESTS_ENVIRONMENT) python3 -B $(srcdir)/tests/tools/repeats.py $(REPEATS) '$(SERVER)' $(RUN)
SERVER = ./simcolab serve --listen 127.0.0.1:0
.PHONY: times repeats
EXTRA_DIST += tests/tools/repeats.py

tests_matrix_dodges_SOURCES += \
	tests/matrix/dodges.c \
	tests/matrix/dodges.h
tests_matrix_dodges_CFLAGS = $(COMMON_CFLAGS)
dodges: tests/matrix/dodges$(EXEEXT)
	SIMCOLAB_DATA='$(abs_srcdir)/scenarios' tests/matrix/dodges$(EXEEXT)
.PHONY: dodges

tests_kernel_kernel_SOURCES = \
	tests/kernel/differential.c \
	tests/kernel/differential.h \
	tests/kernel/generator.c \
	tests/kernel/generator.h \
	tests/kernel/kernel.c \
	tests/kernel/wire.c \
	tests/kernel/wire.h

tests_kernel_masquerade_SOURCES = tests/kernel/masquerade.c

tests_rogue_rogue_SOURCES = \
	tests/rogue/churn.c \
	tests/rogue/client.c \
	tests/rogue/main.c \
	tests/rogue/rogue.h \
	tests/rogue/target.c

# Long tests start first, so that none is left to run alone at the end.
LONG_SHELL_TESTS = \
	tests/cli/report_test.sh \
	tests/cli/security_test.sh \
	tests/cli/simco1_test.sh \
	tests/cli/simulation_test.sh \
	tests/cli/target_test.sh

SHELL_TESTS = $(LONG_SHELL_TESTS) \
	tests/cli/afwc_test.sh \
	tests/cli/agent_test.sh \
	tests/cli/audit_test.sh \
	tests/cli/bad_client_test.sh \
	tests/cli/bad_target_test.sh \
	tests/cli/completion_test.sh \
	tests/cli/corpus_test.sh \
	tests/cli/evidence_test.sh \
	tests/cli/files_test.sh \
	tests/cli/fuzz_test.sh \
	tests/cli/history_test.sh \
	tests/cli/html_test.sh \
	tests/cli/input_test.sh \
	tests/cli/lib_test.sh \
	tests/cli/load_test.sh \
	tests/cli/matrix_test.sh \
	tests/cli/nftables_test.sh \
	tests/cli/output_test.sh \
	tests/cli/pcp_bad_peer_test.sh \
	tests/cli/pcp_server_test.sh \
	tests/cli/pcp_test.sh \
	tests/cli/pcp_tools_test.sh \
	tests/cli/protocols_test.sh \
	tests/cli/replay_calls_test.sh \
	tests/cli/replay_capture_test.sh \
	tests/cli/replay_jobs_test.sh \
	tests/cli/replay_test.sh \
	tests/cli/traversal_test.sh \
	tests/cli/send_afwc_test.sh \
	tests/cli/send_simco1_test.sh \
	tests/cli/send_test.sh \
	tests/cli/slow_target_test.sh

MATRIX_TESTS = tests/matrix/variants.sh tests/matrix/faults.sh tests/matrix/claims.sh \
	tests/matrix/dodges.sh tests/matrix/times.sh

ALL_TESTS = $(MATRIX_TESTS) tests/unit tests/kernel/kernel $(SHELL_TESTS) tests/kernel/masquerade
TESTS = $(ALL_TESTS)
# For CI's second pass. Those left out would take minutes there; TESTS= runs any of them.
SANITIZER_TESTS = $(filter-out tests/matrix/dodges.sh tests/matrix/times.sh tests/kernel/kernel \
	tests/cli/report_test.sh tests/cli/html_test.sh,$(ALL_TESTS))
TEST_EXTENSIONS = .sh
LOG_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(top_srcdir)/build-aux/tap-driver.sh
SH_LOG_DRIVER = $(LOG_DRIVER)
SH_LOG_COMPILER = bash
AM_TESTS_ENVIRONMENT = export SIMCOLAB='$(abs_builddir)/simcolab' SIMCOLAB_DATA='$(abs_srcdir)/scenarios';

# These need third-party tools, and only .ci/run runs them.
TOOL_TESTS = \
	tests/tools/browser.py \
	tests/tools/stateful_firewall.py \
	tests/tools/docs_test.sh \
	tests/tools/html_test.sh \
	tests/tools/install_test.sh \
	tests/tools/lab_test.sh \
	tests/tools/miniupnpd_test.sh \
	tests/tools/mutants_test.sh \
	tests/tools/pcp_wireshark_test.sh \
	tests/tools/removal_test.sh \
	tests/tools/replay_test.sh \
	tests/tools/structure_test.sh \
	tests/tools/wireshark_test.sh

# A folder that the build tree has too is not named as a whole, or its logs and objects would be packed.
EXTRA_DIST += $(SHELL_TESTS) $(MATRIX_TESTS) $(TOOL_TESTS) tests/formats tests/cli/afwc_pinhole.py \
	tests/cli/agent.py tests/cli/nat_pmp.py tests/cli/captures.py tests/cli/captures_test.sh tests/cli/fragile.py tests/cli/long_capture.py tests/cli/lib.sh \
	tests/cli/pcp_bad_peer.py tests/cli/pcp_responder.py \
	tests/cli/peer_test.sh tests/cli/replay_cases_test.sh tests/cli/rogue.sh tests/cli/silent_tls.py

# Line coverage, from a build of its own. COVERAGE_TESTS chooses among the tests.
COVERAGE_TESTS = $(TESTS)
coverage:
	$(srcdir)/tests/coverage.sh '$(abs_builddir)/coverage' TESTS='$(COVERAGE_TESTS)'
.PHONY: coverage
EXTRA_DIST += tests/coverage.sh

# Mutation testing: see docs/testing.md. mutants.py links this program anew, with the mutants in it.
EXTRA_PROGRAMS += tests/mutants/trials
tests_mutants_trials_SOURCES = tests/matrix/digest.c tests/mutants/surroundings.c \
	tests/mutants/surroundings.h tests/mutants/switch.h tests/mutants/trials.c
tests_mutants_trials_CFLAGS = $(COMMON_CFLAGS)
mutants: libsimcolab.a
	$(AM_V_at)python3 -B $(srcdir)/tests/mutants/mutants.py --cc='$(CC)' --flags='$(PARSER_FLAGS)' \
	    --libs='$(LDFLAGS) $(LDADD) $(LIBS)' $(MUTANTS)
.PHONY: mutants
EXTRA_DIST += tests/mutants/boxes tests/mutants/mutants.py tests/mutants/mutate.py \
	tests/mutants/survivors.py tests/mutants/survivors.txt

# The lab's long checks: see docs/testing.md.
LAB_LONG = $(AM_TESTS_ENVIRONMENT) bash $(srcdir)/tests/tools/lab_long.sh
.PHONY: lab-faults lab-repeats
lab-faults: simcolab$(EXEEXT)
	$(LAB_LONG) faults
lab-repeats: simcolab$(EXEEXT)
	$(LAB_LONG) repeats
EXTRA_DIST += tests/tools/lab_long.sh
