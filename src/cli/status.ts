export { Status, statusOfFailure } from "../library/status.ts";
