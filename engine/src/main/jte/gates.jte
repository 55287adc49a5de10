@import dev.noodle.files.Durations
@param dev.noodle.orders.History history
<div id="gates">
  @if(history.gates().isEmpty() && history.phases().isEmpty())
    <p class="empty">No gate has run. Those under <code>[gates]</code> in <code>.noodle.toml</code> run after each stage that changes code.</p>
  @endif
  @for(var gate : history.gates())
    <div class="card gate">
      <div class="bar">
        <span class="tag ${gate.passed() ? "good" : "bad"}">${history.flaky(gate) ? "passed, flaky" : gate.passed() ? "passed" : "exit " + gate.exitCode()}</span>
        <b>${gate.name()}</b><code>${gate.command()}</code><span class="gap"></span>
        <span>${DisplayFormats.facts(gate.commit().substring(0, Math.min(7, gate.commit().length())), gate.merged() ? "after merging" : "", Durations.format(gate.duration()))}</span>
      </div>
      @if(!gate.output().isBlank())<pre tabindex="0">${gate.output()}</pre>@endif
    </div>
  @endfor
  @for(var phase : history.phases())
    <div class="card gate">
      <div class="bar">
        <span class="tag ${phase.passed() ? "good" : "bad"}">${phase.passed() ? "passed" : "failed"}</span>
        <b>phase ${phase.number()}</b>@if(phase.command() != null)<code>${phase.command()}</code>@endif
        @if(!phase.outside().isEmpty())<span>It changed files that it did not declare: ${String.join(", ", phase.outside())}</span>@endif
      </div>
      @if(!phase.output().isBlank())<pre tabindex="0">${phase.output()}</pre>@endif
    </div>
  @endfor
</div>
