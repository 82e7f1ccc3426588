// Where the build finds things, and where it puts them.

import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const WEB = fileURLToPath(new URL("..", import.meta.url));
export const PROJECT = join(WEB, "..");
/** The site. */
export const DIST = join(WEB, "dist");
