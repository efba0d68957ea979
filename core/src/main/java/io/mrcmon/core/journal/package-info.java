/** A volume kept as its packed requests, from which its models can be built at any time. */
@NullMarked
package io.mrcmon.core.journal;

import org.jspecify.annotations.NullMarked;
