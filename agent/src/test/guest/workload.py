"""Issues requests in the guest, one at a time, moving to the other CPU after every few.

workload.py DEVICE FILE RATE: each line of FILE is `OP OFFSET LENGTH`, and RATE is in requests a second.
"""
import fcntl
import mmap
import os
import struct
import sys
import time

BLKDISCARD = 0x1277

device = os.open(sys.argv[1], os.O_RDWR | os.O_DIRECT)
with open(sys.argv[2]) as file:
    requests = [line.split() for line in file]
buffer = memoryview(mmap.mmap(-1, 1 << 20))
start = time.monotonic()
for i, (op, offset, length) in enumerate(requests):
    early = start + i / float(sys.argv[3]) - time.monotonic()
    if early > 0:
        time.sleep(early)
    if i % 7 == 0:
        os.sched_setaffinity(0, {i // 7 % 2})
    if op == "read":
        os.preadv(device, [buffer[:int(length)]], int(offset))
    elif op == "write":
        os.pwrite(device, buffer[:int(length)], int(offset))
    elif op == "discard":
        fcntl.ioctl(device, BLKDISCARD, struct.pack("QQ", int(offset), int(length)))
    else:
        os.fsync(device)
