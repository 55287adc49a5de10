@import dev.noodle.agents.Transcript
@import dev.noodle.files.Durations
@import dev.noodle.files.Excerpts
@param dev.noodle.orders.History history
<div id="gates">
  @if(history.gates().isEmpty() && history.phases().isEmpty())
    <p class="empty">No gate has run. Those under <code>[gates]</code> in <code>.noodle.toml</code> run after each stage that changes code.</p>
  @endif
  @for(int i = history.gates().size() - 1; i >= 0; i--)
    !{var gate = history.gates().get(i);}
    <div class="card gate">
      <div class="bar">
        <span class="tag ${gate.passed() ? "good" : "bad"}">${history.flaky(gate) ? "passed, flaky" : gate.passed() ? "passed" : "exit " + gate.exitCode()}</span>
        <b>${gate.name()}</b><code>${gate.command()}</code><span class="gap"></span>
        <span>${DisplayFormats.facts(Excerpts.commit(gate.commit()), gate.merged() ? "after merging" : "", Durations.format(gate.duration()))} · @template.when(gate.started())</span>
      </div>
      @if(!gate.output().isBlank())<pre tabindex="0">${Transcript.printable(gate.output())}</pre>@endif
    </div>
  @endfor
  @for(var phase : history.phases())
    <div class="card gate">
      <div class="bar">
        <span class="tag ${phase.passed() ? "good" : "bad"}">${phase.passed() ? "passed" : "failed"}</span>
        <b>phase ${phase.number()}</b>@if(phase.command() != null)<code>${phase.command()}</code>@endif
        @if(!phase.outside().isEmpty())<span>It changed files that it did not declare: ${String.join(", ", phase.outside())}</span>@endif
      </div>
      @if(!phase.output().isBlank())<pre tabindex="0">${Transcript.printable(phase.output())}</pre>@endif
    </div>
  @endfor
</div>
