export { parse, publicFailure } from "@/lib/api/request";
