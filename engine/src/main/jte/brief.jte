@param OrderModel model
@param ReviewBrief brief
<div id="brief">
  @if(model.inReview())<p id="why" class="notice ask">@template.words(DisplayFormats.forPage(model.reason()))</p>@endif
  @if(!brief.findings().isEmpty())
    <section id="findings" class="card ask">
      <h2 class="bar">Findings <span>${brief.findings().size()}</span></h2>
      <ul class="rows tight">
        @for(var finding : brief.findings())
          <li><span class="tag ${finding.kind() == dev.noodle.orders.Finding.Kind.SECRET ? "bad" : "ask"}">${finding.kind().word().replace('-', ' ')}</span><span class="what">@template.words(finding.text())</span>@if(!finding.path().isEmpty())<code class="why">${finding.path()}</code>@endif</li>
        @endfor
      </ul>
    </section>
  @endif
  <div class="pair">
    @if(brief.asked() != null)
      <details id="asked" class="card part" open><summary class="bar"><h2>${model.order().assignment().todo() == null ? "What was asked" : "The todo"}</h2></summary><div class="prose small">${brief.asked()}</div></details>
    @endif
    @for(var verdict : brief.verdicts())
      !{var run = verdict.run();}
      <details id="verdict-${run.session()}" class="card part verdict" open>
        <summary class="bar"><h2>Verdict of ${run.label()}</h2><span class="tag ${run.verdict().equals("PASS") ? "good" : "bad"}">${DisplayFormats.verdict(run)}</span>@if(verdict.stale())<span>on earlier work</span>@endif</summary>
        <div class="prose small">${verdict.remarks()}</div>
      </details>
    @endfor
    @if(brief.summary() != null)
      <details id="summary" class="card part" open><summary class="bar"><h2>The agent's summary</h2></summary><div class="prose small">${brief.summary()}</div></details>
    @endif
    @if(!brief.evidence().isEmpty())
      <details id="evidence" class="card part" open>
        <summary class="bar"><h2>Evidence <span>${brief.evidence().size()}</span></h2></summary>
        <ul class="evidence">
          @for(var item : brief.evidence())
            <li><a href="${item.link()}" target="_blank" rel="noopener">@if(item.picture())<img src="${item.link()}" alt="" loading="lazy">@endif<span>${item.name()}</span></a></li>
          @endfor
        </ul>
      </details>
    @endif
  </div>
</div>
