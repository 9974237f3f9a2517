#!/bin/sh
# with-slurm.sh COMMAND...: start a one-node Slurm, run the command, and stop it.
#
# All runs in a network namespace that has a loopback interface and nothing else, with its own configuration,
# key and state in a scratch folder. It cannot be reached from outside, nor reach a real cluster.
set -eu
PATH=$PATH:/usr/sbin:/sbin

if [ "${1-}" != --inside ]; then
    for program in slurmctld slurmd srun sbatch munged ip unshare; do
        command -v "$program" >/dev/null || {
            echo "$program is missing: install slurmctld slurmd slurm-client munge iproute2" >&2
            exit 2
        }
    done
    [ "$(id -u)" -eq 0 ] || {
        echo "slurmd and the namespace need root" >&2
        exit 2
    }
    exec unshare --net --uts sh "$0" --inside "$@"
fi
shift

state=$(mktemp -d)
export SLURM_CONF="$state/slurm.conf"
daemons=

stop() {
    scancel --quiet --user=root 2>/dev/null || true
    for id in $daemons; do
        kill "$id" 2>/dev/null || true
        wait "$id" || true
    done
    rm -rf "$state"
}

# The last one started is the first to be stopped.
start() {
    "$@" >>"$state/log" 2>&1 &
    daemons="$! $daemons"
}

await() {
    for _ in $(seq 150); do
        "$@" && return
        sleep 0.2
    done
    cat "$state/log" >&2
    exit 1
}

is_idle() {
    [ "$(sinfo --noheader --format=%t 2>/dev/null)" = idle ]
}

ip link set lo up
# With 127.0.0.1 alone, getaddrinfo() holds that the machine has no IPv4 at all.
ip address add 127.0.0.2/8 dev lo
hostname localhost
chmod 755 "$state"
(umask 077 && head -c 128 /dev/urandom >"$state/munge.key")
cat >"$SLURM_CONF" <<CONFIGURATION
ClusterName=pdecheck
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$state/munge.socket
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=only Nodes=localhost Default=YES State=UP
CONFIGURATION
echo CgroupPlugin=cgroup/v1 >"$state/cgroup.conf" # unused, but version 2 would look for systemd

trap stop EXIT
trap 'exit 130' INT TERM HUP
start munged --foreground --key-file="$state/munge.key" --socket="$state/munge.socket" \
    --pid-file="$state/munged.pid" --seed-file="$state/munged.seed"
await test -S "$state/munge.socket"
start slurmctld -D
start slurmd -D
await is_idle
sinfo --version
"$@"
