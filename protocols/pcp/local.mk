PROTOCOLS += pcp

libsimcolab_a_SOURCES += \
	protocols/pcp/protocol.c \
	protocols/pcp/protocol.h

libsimcolab_a_SOURCES += \
	protocols/pcp/client/mappings.c \
	protocols/pcp/client/mappings.h \
	protocols/pcp/client/ops.c \
	protocols/pcp/client/transport.c \
	protocols/pcp/client/transport.h

libsimcolab_a_SOURCES += \
	protocols/pcp/codec/message.c \
	protocols/pcp/codec/message.h \
	protocols/pcp/codec/ops.c \
	protocols/pcp/codec/print.c

libsimcolab_a_SOURCES += \
	protocols/pcp/config/ops.c

libsimcolab_a_SOURCES += \
	protocols/pcp/faults/check_faults.c \
	protocols/pcp/faults/dataplane_faults.c \
	protocols/pcp/faults/history_faults.c \
	protocols/pcp/faults/hooks.c \
	protocols/pcp/faults/hooks.h \
	protocols/pcp/faults/mapping_faults.c \
	protocols/pcp/faults/ops.c \
	protocols/pcp/faults/option_faults.c \
	protocols/pcp/faults/response_faults.c \
	protocols/pcp/faults/variants.c

libsimcolab_a_SOURCES += \
	protocols/pcp/fuzz/actions.c \
	protocols/pcp/fuzz/ops.c \
	protocols/pcp/fuzz/requests.c \
	protocols/pcp/fuzz/requests.h

libsimcolab_a_SOURCES += \
	protocols/pcp/load/ops.c

libsimcolab_a_SOURCES += \
	protocols/pcp/oracle/epoch.c \
	protocols/pcp/oracle/excuses.c \
	protocols/pcp/oracle/expect.c \
	protocols/pcp/oracle/findings.c \
	protocols/pcp/oracle/grants.c \
	protocols/pcp/oracle/mappings.c \
	protocols/pcp/oracle/model.h \
	protocols/pcp/oracle/ops.c \
	protocols/pcp/oracle/oracle.h \
	protocols/pcp/oracle/request.c \
	protocols/pcp/oracle/requirement.h \
	protocols/pcp/oracle/response.c

libsimcolab_a_SOURCES += \
	protocols/pcp/report/ops.c

libsimcolab_a_SOURCES += \
	protocols/pcp/send/ops.c

libsimcolab_a_SOURCES += \
	protocols/pcp/server/mappings.c \
	protocols/pcp/server/opcodes.c \
	protocols/pcp/server/ops.c \
	protocols/pcp/server/options.c \
	protocols/pcp/server/policy.c \
	protocols/pcp/server/policy.h \
	protocols/pcp/server/server.h \
	protocols/pcp/server/translations.c

libsimcolab_a_SOURCES += \
	protocols/pcp/steps/hosts.c \
	protocols/pcp/steps/icmp_error.c \
	protocols/pcp/steps/ops.c \
	protocols/pcp/steps/steps.h

libsimcolab_a_SOURCES += \
	protocols/pcp/syntax/ops.c \
	protocols/pcp/syntax/options.c \
	protocols/pcp/syntax/request.c \
	protocols/pcp/syntax/syntax.h

tests_matrix_dodges_SOURCES += tests/protocols/pcp/dodges.c

tests_unit_SOURCES += \
	tests/protocols/pcp/pcp_client_test.c \
	tests/protocols/pcp/pcp_codec_test.c
