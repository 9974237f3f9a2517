# make slurm        try --launcher and --shard on a one-node Slurm that lives only for this run.
#                   Needs root, and Debian's slurmctld, slurmd, slurm-client, munge and iproute2.

.PHONY: slurm

slurm: $(BUILD)/pdecheck
	PDECHECK_BUILD=$(BUILD) sh tests/slurm/with-slurm.sh prove --norc -v -Itests/lib tests/slurm/cluster.t
