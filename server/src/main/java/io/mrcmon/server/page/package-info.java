/** The files of the web page, served one by one or gathered into a single file. */
@NullMarked
package io.mrcmon.server.page;

import org.jspecify.annotations.NullMarked;
