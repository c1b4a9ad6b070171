/** <job-progress url="/api/jobs/…/"> shows a job's progress on a server-drawn page, and reloads it at the end. */

import { ApiError, explain, followJob, request } from "./api.js";
import { element } from "./dom.js";

class JobProgress extends HTMLElement {
  async connectedCallback() {
    const bar = element("progress", { "aria-label": "Progress" });
    const status = element("p", { class: "muted", role: "status" }, "Waiting for its turn…");
    this.replaceChildren(bar, status);
    try {
      await followJob(await request("GET", this.getAttribute("url") ?? ""), {
        onProgress(job) {
          if (job.state !== "running") return;
          bar.value = job.progress;
          status.textContent = job.message || "Working…";
        },
      });
      location.reload();
    } catch (error) {
      if (error instanceof ApiError && error.status === 200) location.reload();
      else this.replaceChildren(element("p", { class: "notice error", role: "alert" }, explain(error)));
    }
  }
}

customElements.define("job-progress", JobProgress);
