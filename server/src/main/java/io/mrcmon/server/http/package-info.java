/** A small read-only HTTP server with safe headers, on the JDK's own. */
@NullMarked
package io.mrcmon.server.http;

import org.jspecify.annotations.NullMarked;
