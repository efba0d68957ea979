package io.mrcmon.formats.event;

import io.mrcmon.formats.trace.parse.RejectReason;

/**
 * A record, or a line of one, that could not be read.
 *
 * @param line the line's number within the record, from 1; 0 for the whole record
 * @param from where the bad bytes start in the record's value
 * @param to where they end
 */
public record Rejection(RejectReason reason, String message, int line, int from, int to) {}
