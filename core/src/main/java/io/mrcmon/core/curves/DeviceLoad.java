package io.mrcmon.core.curves;

/** The bytes that the devices under a real cache move, and what that costs. */
public record DeviceLoad(long slowReadBytes, long slowWriteBytes, long fastWriteBytes, Cost cost) {}
