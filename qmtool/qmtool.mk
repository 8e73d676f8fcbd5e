# Rules for GNU make. Use them with:  include $(shell qmtool makefile)
#
#   x.min.pla, x.min.blif, x.min.v   from x.pla, x.blif, x.eqn, x.csv, x.v or x.sv
#   x.min.pld                        from x.pld, or with --device from those, x.bin, x.rom or x.hex
#   qmtool-regress                   compare with espresso

ifndef qmtool_included
qmtool_included := yes

QMTOOL ?= qmtool
QMTOOL_FLAGS ?=
QMTOOL_REGRESS_FILES ?= $(filter-out %.min.pla %.min.blif,$(sort $(wildcard *.pla *.blif *.eqn)))
QMTOOL_REGRESS_FLAGS ?= $(filter --shared,$(QMTOOL_FLAGS))

qmtool_quoted = '$(subst ','\'',$1)'

# qmtool writes a file whole or not at all, so these need no .DELETE_ON_ERROR, and are safe under -j.
define qmtool_rule
%.min.$1: %.$2
	$$(QMTOOL) minimize $$(QMTOOL_FLAGS) -o $$(call qmtool_quoted,$$@) -- $$(call qmtool_quoted,$$<)
endef

# Make takes the first rule whose source exists.
$(foreach qmtool_from,pla blif eqn csv v sv,$(eval $(call qmtool_rule,pla,$(qmtool_from))))
$(foreach qmtool_from,blif pla eqn csv v sv,$(eval $(call qmtool_rule,blif,$(qmtool_from))))
$(foreach qmtool_from,pla blif eqn csv v sv,$(eval $(call qmtool_rule,v,$(qmtool_from))))
$(foreach qmtool_from,pld pla blif eqn csv v sv bin rom hex,$(eval $(call qmtool_rule,pld,$(qmtool_from))))

qmtool_default_goal := $(.DEFAULT_GOAL)

.PHONY: qmtool-regress
qmtool-regress:
	$(QMTOOL) regress $(QMTOOL_REGRESS_FLAGS) -- $(foreach qmtool_file,$(QMTOOL_REGRESS_FILES),$(call qmtool_quoted,$(qmtool_file)))

.DEFAULT_GOAL := $(qmtool_default_goal)
endif
