/** The command that runs the web server. */
@NullMarked
package io.mrcmon.cli.serve;

import org.jspecify.annotations.NullMarked;
